package storetest

import (
	"testing"

	"github.com/fsouza/fake-gcs-server/fakestorage"

	"xrph/internal/store"
)

// GCS returns an empty bucket on a fake-gcs-server, and sets STORAGE_EMULATOR_HOST to it.
// As that names one server, a test can have only one.
func GCS(t testing.TB) store.Location {
	t.Helper()
	return gcs(t, nil)
}

func gcs(t testing.TB, middleware Middleware) store.Location {
	t.Helper()
	server, err := fakestorage.NewServerWithOptions(fakestorage.Options{NoListener: true, Scheme: "http", PublicHost: "127.0.0.1"})
	if err != nil {
		t.Fatal(err)
	}
	name := newBucketName()
	server.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: name})
	host := serve(t, server.HTTPHandler(), middleware)
	// A client that ignores the emulator and looks for a metadata server stays on loopback too.
	setenv(t, map[string]string{"STORAGE_EMULATOR_HOST": host, "GCE_METADATA_HOST": host})
	return parse(t, "gs://"+name)
}
