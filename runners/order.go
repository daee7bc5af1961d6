package runners

import (
	"encoding/json"
	"reflect"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/klauspost/compress/zstd"

	"xrph/internal/input/manifest"
	"xrph/internal/runfolder"
)

// An order is the work on one shard, which is the unit of output and of resuming.
type order struct {
	Shard int
	Tasks []task

	// Earlier is nil for a new shard, and else names the entries whose rows may stay. A task for one of
	// them is a second try, and replaces those rows only if it does no worse.
	Earlier *runfolder.Receipt
}

func (o order) Part() int { return o.Shard }
func (o order) Size() int { return len(o.Tasks) }

// A task is an entry to compute.
type task struct {
	Entry  manifest.Entry
	Digest string
}

// isRetry reports whether the shard is right as it stands, but for its failures.
func (o *order) isRetry() bool { return o.Earlier != nil && !o.Earlier.IsOpen() }

func init() { beam.RegisterCoder(reflect.TypeFor[order](), encodeOrder, decodeOrder) }

// Orders are packed, because Flink hangs on a stage that emits over about 400 MB.
var (
	packer   = sync.OnceValues(func() (*zstd.Encoder, error) { return zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1)) })
	unpacker = sync.OnceValues(func() (*zstd.Decoder, error) { return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1)) })
)

func encodeOrder(o order) ([]byte, error) {
	encoder, err := packer()
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(o)
	return encoder.EncodeAll(text, nil), err
}

func decodeOrder(data []byte) (o order, err error) {
	decoder, err := unpacker()
	if err == nil {
		data, err = decoder.DecodeAll(data, nil)
	}
	if err == nil {
		err = json.Unmarshal(data, &o)
	}
	return o, err
}
