package pipeline

import (
	"math"
	"reflect"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/fxamacker/cbor/v2"
)

// Everything between two ParDos is encoded as CBOR. Unlike gob it tells a pointer to 0 from nil,
// and unlike JSON it keeps NaN and raw bytes.
func init() {
	registerCoder(func(v Input) ([]byte, error) { return cbor.Marshal(v) }, func(b []byte) (Input, error) { return decode[Input](b) })
	registerCoder(func(v element) ([]byte, error) { return cbor.Marshal(v) }, func(b []byte) (element, error) { return decode[element](b) })
	registerCoder(func(v result) ([]byte, error) { return cbor.Marshal(v) }, func(b []byte) (result, error) { return decode[result](b) })
	registerCoder(func(v Part) ([]byte, error) { return cbor.Marshal(v) }, func(b []byte) (Part, error) { return decode[Part](b) })
}

// registerCoder takes distinct functions for each type, because Beam finds them by name.
func registerCoder[T any](encode func(T) ([]byte, error), decode func([]byte) (T, error)) {
	beam.RegisterCoder(reflect.TypeFor[T](), encode, decode)
}

var decoding = sync.OnceValues(cbor.DecOptions{
	MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32, UTF8: cbor.UTF8DecodeInvalid,
}.DecMode)

func decode[T any](data []byte) (v T, err error) {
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
	wire, err := decode[wireValue[cbor.RawMessage]](data)
	if err != nil || wire.Stage == "" {
		return err
	}
	kind := reflect.TypeFor[File]()
	if wire.Stage != manifestName {
		d, err := lookUp(wire.Stage)
		if err != nil {
			return err
		}
		kind = d.out
	}
	pointer := reflect.New(kind)
	err = decodeInto(wire.Data, pointer.Interface())
	*v = value{wire.Stage, pointer.Elem().Interface()}
	return err
}
