// Package storetest starts empty buckets on loopback, for tests.
//
// It gives the clients their settings through the test's environment, which child processes
// inherit. So a test that uses it cannot be parallel.
package storetest

import (
	"crypto/rand"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"xrph/internal/store"
)

// A Middleware stands between a client and its server. nil is none.
type Middleware = func(http.Handler) http.Handler

// Each runs test against an empty folder, and an empty bucket of each service.
func Each(t *testing.T, test func(t *testing.T, root store.Location)) {
	t.Helper()
	t.Run("file", func(t *testing.T) { test(t, parse(t, t.TempDir())) })
	EachBucket(t, nil, test)
}

// EachBucket runs test against an empty bucket of each service, behind middleware.
// It skips Azure unless XRPH_AZURITE names the azurite-blob executable.
func EachBucket(t *testing.T, middleware Middleware, test func(t *testing.T, root store.Location)) {
	t.Helper()
	t.Run("s3", func(t *testing.T) { test(t, S3(t, middleware)) })
	t.Run("gs", func(t *testing.T) { test(t, gcs(t, middleware)) })
	t.Run("azblob", func(t *testing.T) { test(t, azure(t, middleware)) })
}

// silence is the servers' log. Tests break requests on purpose.
var silence = log.New(io.Discard, "", 0)

// serve serves handler until the test ends, and returns its host and port.
func serve(t testing.TB, handler http.Handler, middleware Middleware) string {
	if middleware != nil {
		handler = middleware(handler)
	}
	server := httptest.NewUnstartedServer(handler)
	server.Config.ErrorLog = silence
	server.Start()
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	return server.Listener.Addr().String()
}

// newBucketName never repeats, because store keeps a bucket open for the life of the process.
func newBucketName() string { return "test-" + strings.ToLower(rand.Text()[:12]) }

func parse(t testing.TB, text string) store.Location {
	t.Helper()
	l, err := store.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func setenv(t testing.TB, variables map[string]string) {
	for name, value := range variables {
		t.Setenv(name, value)
	}
}
