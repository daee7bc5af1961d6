package storetest

import (
	"os"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

	"xrph/internal/store"
)

// Secret is the secret key that [S3] sets, for tests that look for it where it must not be.
const Secret = "storetest-secret-key"

// S3 returns an empty bucket on a gofakes3 server, behind middleware.
func S3(t testing.TB, middleware Middleware) store.Location {
	t.Helper()
	setenv(t, map[string]string{
		"AWS_ACCESS_KEY_ID":           "storetest",
		"AWS_SECRET_ACCESS_KEY":       Secret,
		"AWS_SESSION_TOKEN":           "",
		"AWS_PROFILE":                 "",
		"AWS_CONFIG_FILE":             os.DevNull,
		"AWS_SHARED_CREDENTIALS_FILE": os.DevNull,
		"AWS_EC2_METADATA_DISABLED":   "true",
	})
	backend, name := s3mem.New(), newBucketName()
	if err := backend.CreateBucket(name); err != nil {
		t.Fatal(err)
	}
	host := serve(t, gofakes3.New(backend).Server(), middleware)
	return parse(t, "s3://"+name+"?region=us-east-1&use_path_style=true&endpoint=http://"+host)
}
