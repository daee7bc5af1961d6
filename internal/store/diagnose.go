package store

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"slices"
)

// A reply is what a server said to a request that failed.
type reply struct {
	status int    // 0 if it said nothing
	code   string // the service's own name for the error
	region string // where the bucket really is, if that was the complaint
}

func (r reply) String() string {
	if isName(r.code) {
		return fmt.Sprintf("HTTP %d %s", r.status, r.code)
	}
	return fmt.Sprintf("HTTP %d %s", r.status, http.StatusText(r.status))
}

func (r reply) isDenial() bool {
	return r.status == http.StatusUnauthorized || r.status == http.StatusForbidden ||
		slices.Contains([]string{"ExpiredToken", "InvalidToken", "AuthorizationHeaderMalformed", "InvalidAuthenticationInfo"}, r.code)
}

func (r reply) isPassing() bool {
	return r.status >= http.StatusInternalServerError && r.status != http.StatusNotImplemented ||
		r.status == http.StatusTooManyRequests || r.status == http.StatusRequestTimeout ||
		slices.Contains([]string{"RequestTimeout", "OperationAborted", "BadDigest", "IncompleteBody"}, r.code)
}

// errNoCredentials stands in for whatever a search for credentials said, which may quote them.
var errNoCredentials = errors.New("no usable credentials")

// diagnose reports whether a client's error may pass, and words it anew. The clients' own messages
// are long, and quote URLs that may be signed.
func (s service) diagnose(err error) (passing bool, cause error) {
	if f, ok := errors.AsType[final](err); ok {
		return false, f.error
	}
	if errors.Is(err, errNoCredentials) {
		return false, problem{ErrDenied, fmt.Sprintf("%v: %s", errNoCredentials, s.signIn)}
	}
	if e, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return false, problem{ErrDenied, fmt.Sprintf("%v: check the endpoint, or name its authority in SSL_CERT_FILE", e.Err)}
	}
	switch r := s.reply(err); {
	case r.status < http.StatusMultipleChoices: // No reply, or a good one that broke off.
		return true, innermost(err)
	case r.region != "":
		return false, problem{ErrDenied, fmt.Sprintf("the bucket is in another region: add ?region=%s to the URL", r.region)}
	case r.code == "NoSuchBucket" || r.code == "ContainerNotFound":
		return false, errNoBucket
	case r.status == http.StatusNotFound:
		return false, errNoObject
	case r.isDenial():
		return false, problem{ErrDenied, fmt.Sprintf("access denied (%v): check the bucket's permissions, or %s", r, s.signIn)}
	case r.isPassing():
		return true, errors.New(r.String())
	default:
		return false, fmt.Errorf("the server refused the request (%v): check the name and the URL's options", r)
	}
}

// innermost returns the error that err is wrapped around.
func innermost(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
