package store_test

import (
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"xrph/internal/store"
	"xrph/internal/store/storetest"
)

// The credentials come from a loopback endpoint, and expire at once.
func TestAFailedRenewalIsRetried(t *testing.T) {
	store.Hurry(t)
	var issuer stage
	server := httptest.NewServer(issuer.middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"AccessKeyId": "a", "SecretAccessKey": "b", "Token": "c", "Expiration": "2001-01-01T00:00:00Z"}`)
	})))
	defer server.Close()
	l := storetest.S3(t, nil).Join("a")
	t.Setenv("AWS_ACCESS_KEY_ID", "")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "")
	t.Setenv("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", "")
	t.Setenv("AWS_CONTAINER_CREDENTIALS_FULL_URI", server.URL)

	issuer.inject(1, status(400))
	wantError(t, store.Write(t.Context(), l, nil), store.ErrDenied, "no usable credentials")
	write(t, l, []byte("data"))
	issuer.inject(3, status(400))
	wantContent(t, l, []byte("data"))
	issuer.inject(always, status(400))
	wantError(t, store.Write(t.Context(), l, nil), store.ErrUnavailable, "could not be renewed")
}

// A mortal listener's connections fall silent, without closing, when a new epoch begins.
type mortal struct {
	net.Listener
	epoch atomic.Int32
}

type mortalConn struct {
	net.Conn
	isDead func() bool
}

func (m *mortal) Accept() (net.Conn, error) {
	conn, err := m.Listener.Accept()
	born := m.epoch.Load()
	return mortalConn{conn, func() bool { return m.epoch.Load() != born }}, err
}

func (c mortalConn) Write(data []byte) (int, error) {
	if c.isDead() {
		return len(data), nil
	}
	return c.Conn.Write(data)
}

func TestADeadHTTP2ConnectionIsLeftBehind(t *testing.T) {
	store.Hurry(t)
	store.SetPatience(t, time.Second)
	storetest.S3(t, nil) // for its credentials
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.Proto) }))
	listener := &mortal{Listener: server.Listener}
	server.Listener, server.EnableHTTP2 = listener, true
	server.StartTLS()
	defer server.Close()
	defer server.CloseClientConnections()
	authority := filepath.Join(t.TempDir(), "authority.pem")
	if err := os.WriteFile(authority, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("AWS_CA_BUNDLE", authority)
	l := parse(t, "s3://bucket/a?region=us-east-1&use_path_style=true&endpoint="+server.URL)
	for range 2 {
		wantContent(t, l, []byte("HTTP/2.0"))
		listener.epoch.Add(1)
	}
}
