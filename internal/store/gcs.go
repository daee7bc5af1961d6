package store

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"os"
	"strconv"

	"cloud.google.com/go/storage"
	"gocloud.dev/blob"
	"gocloud.dev/blob/gcsblob"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/google"
	"google.golang.org/api/googleapi"
	"google.golang.org/api/option"
)

var gcsService = service{
	options:      []string{"anonymous", "universe_domain"},
	signIn:       "run `gcloud auth application-default login` or set GOOGLE_APPLICATION_CREDENTIALS",
	open:         openGCS,
	version:      gcsVersion,
	reply:        gcsReply,
	beforeRead:   readAsStored,
	uploadBuffer: func(int64) int { return -1 }, // No buffer, and so no chunks.
}

func openGCS(ctx context.Context, u *url.URL) (*blob.Bucket, error) {
	transport, err := gcsTransport(ctx, u.Query())
	if err != nil {
		return nil, err
	}
	options := []option.ClientOption{option.WithHTTPClient(&http.Client{Transport: transport})}
	if universe := u.Query().Get("universe_domain"); universe != "" {
		options = append(options, option.WithUniverseDomain(universe))
	}
	client, err := storage.NewClient(ctx, options...)
	if err != nil {
		return nil, err
	}
	client.SetRetry(storage.WithPolicy(storage.RetryNever))
	return gcsblob.OpenBucket(ctx, nil, u.Host, &gcsblob.Options{Client: client})
}

func gcsTransport(ctx context.Context, options url.Values) (http.RoundTripper, error) {
	anonymous, _ := strconv.ParseBool(options.Get("anonymous"))
	if anonymous || os.Getenv("STORAGE_EMULATOR_HOST") != "" {
		return newTransport(), nil
	}
	// A refresh takes no context, so it needs a time limit of its own.
	ctx = context.WithValue(ctx, oauth2.HTTPClient, &http.Client{Transport: newTransport(), Timeout: patience})
	credentials, err := google.FindDefaultCredentialsWithParams(ctx, google.CredentialsParams{
		Scopes:         []string{storage.ScopeReadWrite},
		UniverseDomain: options.Get("universe_domain"),
	})
	if err != nil {
		return nil, errNoCredentials
	}
	return &oauth2.Transport{Source: &googleTokens{source: credentials.TokenSource}, Base: newTransport()}, nil
}

type googleTokens struct {
	login
	source oauth2.TokenSource
}

func (g *googleTokens) Token() (*oauth2.Token, error) {
	token, err := g.source.Token()
	return token, g.judge(err)
}

// readAsStored stops the service from unzipping an object, which would hide its size.
func readAsStored(as func(any) bool) error {
	var object **storage.ObjectHandle
	if as(&object) {
		*object = (*object).ReadCompressed(true)
	}
	return nil
}

func gcsVersion(as func(any) bool) string {
	var reader *storage.Reader
	if as(&reader) {
		return strconv.FormatInt(reader.Attrs.Generation, 10)
	}
	var attrs storage.ObjectAttrs
	as(&attrs)
	return strconv.FormatInt(attrs.Generation, 10)
}

func gcsReply(err error) reply {
	if errors.Is(err, storage.ErrObjectNotExist) || errors.Is(err, storage.ErrBucketNotExist) {
		return reply{status: http.StatusNotFound}
	}
	if e, ok := errors.AsType[*googleapi.Error](err); ok {
		return reply{status: e.Code}
	}
	return reply{}
}
