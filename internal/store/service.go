package store

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"time"

	"gocloud.dev/blob"
)

// A service is what differs between S3, Google Cloud Storage and Azure.
type service struct {
	// options are those that a URL may carry.
	options []string
	// signIn tells the user how to give credentials.
	signIn string
	// open returns a bucket whose client does not retry, and marks credentials that it cannot
	// get through a [login].
	open func(ctx context.Context, u *url.URL) (*blob.Bucket, error)
	// version finds the object's version, given the As method of its reader, its attributes or its
	// line in a listing.
	version func(as func(any) bool) string
	// reply finds the server's answer in an error, if there was one.
	reply func(error) reply
	// beforeRead, if set, adjusts the request for a download.
	beforeRead func(as func(any) bool) error
	// uploadBuffer, if set, gives the buffer size that suits an upload of size bytes.
	uploadBuffer func(size int64) int
}

var services = map[string]service{"s3": s3Service, "gs": gcsService, "azblob": azureService}

// openers maps the root of each bucket to a function that opens it once.
var openers sync.Map

func bucketOf(l Location) (*bucket, error) {
	l.Path = ""
	open, ok := openers.Load(l)
	if !ok {
		open, _ = openers.LoadOrStore(l, sync.OnceValues(func() (*bucket, error) { return openBucket(l) }))
	}
	return open.(func() (*bucket, error))()
}

func openBucket(root Location) (*bucket, error) {
	s, ok := services[root.Scheme]
	if !ok {
		return nil, fmt.Errorf("%s:// is not supported", root.Scheme)
	}
	// The bucket outlives the call that opens it, and so must its context.
	b, err := s.open(context.Background(), &url.URL{Scheme: root.Scheme, Host: root.Bucket, RawQuery: root.Options})
	if err != nil {
		return nil, problem{ErrDenied, fmt.Sprintf("cannot open the bucket (%v): check the URL's options, and %s", innermost(err), s.signIn)}
	}
	return &bucket{service: s, blobs: b}, nil
}

// How many connections to a bucket stay open between requests, and for how long.
const (
	idleConnections = 128
	idleTimeout     = 90 * time.Second
)

func tuneTransport(t *http.Transport) {
	t.MaxIdleConns, t.MaxIdleConnsPerHost = idleConnections, idleConnections
	t.DisableCompression = true // Unzipping on the way would hide an object's size.
	// Without pings, every retry would go down the same dead HTTP/2 connection.
	t.HTTP2 = &http.HTTP2Config{SendPingTimeout: patience / 2, PingTimeout: patience / 4}
}

func newTransport() *http.Transport {
	t := &http.Transport{Proxy: http.ProxyFromEnvironment, IdleConnTimeout: idleTimeout}
	tuneTransport(t)
	return t
}
