package store

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"github.com/aws/smithy-go"
	"github.com/aws/smithy-go/logging"
	smithyhttp "github.com/aws/smithy-go/transport/http"
	"gocloud.dev/blob"
	"gocloud.dev/blob/s3blob"
)

var s3Service = service{
	options: []string{
		"region", "endpoint", "use_path_style", "profile", "anonymous", "role", "role_session_name",
		"role_duration", "web_identity_token_file", "ssetype", "kmskeyid", "accelerate", "dualstack",
		"fips", "disable_https", "hostname_immutable", "s3ForcePathStyle", "awssdk",
		"request_checksum_calculation", "response_checksum_validation",
	},
	signIn:  "set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
	open:    openS3,
	version: s3Version,
	reply:   s3Reply,
}

// openS3 lets gocloud read the URL and the environment, then adjusts the client that it made.
func openS3(ctx context.Context, u *url.URL) (*blob.Bucket, error) {
	var opener s3blob.URLOpener
	stock, err := opener.OpenBucketURL(ctx, u)
	if err != nil {
		return nil, err
	}
	defer func() { _ = stock.Close() }()
	var client *s3.Client
	stock.As(&client)
	return s3blob.OpenBucket(ctx, s3.New(client.Options(), tuneS3), u.Host, &opener.Options)
}

func tuneS3(o *s3.Options) {
	o.Region = cmp.Or(o.Region, "us-east-1")
	o.Retryer, o.RetryMaxAttempts = aws.NopRetryer{}, 0
	o.Logger = logging.Nop{}
	if client, ok := o.HTTPClient.(*awshttp.BuildableClient); ok {
		o.HTTPClient = client.WithTransportOptions(tuneTransport)
	}
	if o.Credentials != nil {
		o.Credentials = &awsCredentials{source: o.Credentials}
	}
}

type awsCredentials struct {
	login
	source aws.CredentialsProvider
}

func (c *awsCredentials) Retrieve(ctx context.Context) (aws.Credentials, error) {
	credentials, err := c.source.Retrieve(ctx)
	return credentials, c.judge(err)
}

func s3Version(as func(any) bool) string {
	if get := new(s3.GetObjectOutput); as(get) {
		return aws.ToString(get.ETag)
	}
	if listed := new(types.Object); as(listed) {
		return aws.ToString(listed.ETag)
	}
	var head s3.HeadObjectOutput
	as(&head)
	return aws.ToString(head.ETag)
}

func s3Reply(err error) (r reply) {
	var response interface{ HTTPResponse() *smithyhttp.Response }
	if !errors.As(err, &response) {
		return r
	}
	r.status = response.HTTPResponse().StatusCode
	if e, ok := errors.AsType[smithy.APIError](err); ok {
		r.code = e.ErrorCode()
	}
	if r.status == http.StatusMovedPermanently || r.code == "AuthorizationHeaderMalformed" {
		r.region = response.HTTPResponse().Header.Get("X-Amz-Bucket-Region")
	}
	return r
}
