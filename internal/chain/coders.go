package chain

import (
	"math"
	"reflect"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/fxamacker/cbor/v2"
)

func init() { beam.RegisterCoder(reflect.TypeFor[Element](), encodeElement, decodeElement) }

func encodeElement(e Element) ([]byte, error)    { return Encode(e) }
func decodeElement(data []byte) (Element, error) { return Decode[Element](data) }

// Encode gives what passes between two ParDos as CBOR. Unlike gob it tells a pointer to 0 from nil,
// and unlike JSON it keeps NaN and raw bytes.
func Encode[T any](v T) ([]byte, error) { return cbor.Marshal(v) }

var decoding = sync.OnceValues(cbor.DecOptions{
	MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32, UTF8: cbor.UTF8DecodeInvalid,
}.DecMode)

// Decode undoes Encode.
func Decode[T any](data []byte) (v T, err error) {
	err = decodeInto(data, &v)
	return v, err
}

func decodeInto(data []byte, pointer any) error {
	mode, err := decoding()
	if err != nil {
		return err
	}
	return mode.Unmarshal(data, pointer)
}

type wireValue[Data any] struct {
	Stage string
	Data  Data
}

func (v value) MarshalCBOR() ([]byte, error) { return cbor.Marshal(wireValue[any]{v.stage, v.data}) }

func (v *value) UnmarshalCBOR(data []byte) error {
	wire, err := Decode[wireValue[cbor.RawMessage]](data)
	if err != nil || wire.Stage == "" {
		return err
	}
	kind := reflect.TypeFor[[]byte]()
	if wire.Stage != Manifest {
		stage, err := findOnWorker(wire.Stage)
		if err != nil {
			return err
		}
		kind = stage.Out
	}
	pointer := reflect.New(kind)
	err = decodeInto(wire.Data, pointer.Interface())
	*v = value{wire.Stage, pointer.Elem().Interface()}
	return err
}
