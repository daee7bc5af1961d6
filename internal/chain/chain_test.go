package chain

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"xrph/internal/runfolder/tablefile"
	"xrph/internal/store"
	"xrph/schemas"
)

type countRow struct {
	Specimen string `parquet:"specimen"`
	Object   int64  `parquet:"object"`
	N        *int64 `parquet:"n"`
}

func table[Row any](name string) {
	Register(&Stage{
		Name: name, Defaults: struct{}{}, In: reflect.TypeFor[[]byte](), Out: reflect.TypeFor[[]Row](), Table: new(tablefile.Encoder[Row]),
		Check: func(any) error { return nil },
		Run: func(s *schemas.Specimen, _, _ any, emit func(schemas.Specimen, any, error)) error {
			emit(*s, make([]Row, 1), nil)
			return nil
		},
	})
}

func init() {
	table[schemas.Specimen](Specimens)
	table[countRow]("counts")
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestTheRunnersOwnPanicIsNotBlamedOnAnObject(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "the channel broke" {
			t.Errorf("recovered %v", cause)
		}
	}()
	c := must(Of([]Step{{Stage: "counts", From: Manifest}}))
	c[0].pass(Admit(0, 0, schemas.Specimen{}, nil), func(e Element) {
		if e.Stopped {
			t.Errorf("got %+v", e.Row)
		}
		panic("the channel broke")
	})
}

func TestCodersKeepZerosNullsAndTypes(t *testing.T) {
	row := schemas.Specimen{CentreX: new(0.0), CentreInside: new(false), Meta: map[string]string{"k": "\xff"}}
	for _, sent := range []Element{
		{Step: "counts", Row: &row, Value: value{"counts", []countRow{{N: new(int64(0))}, {}}}},
		Admit(1, 2, row, []byte("file")),
		{Shard: 3, Place: 4, End: []byte{}},
	} {
		if got, err := decodeElement(must(encodeElement(sent))); err != nil || !reflect.DeepEqual(got, sent) {
			t.Errorf("got %+v, %v; want %+v", got, err, sent)
		}
	}
}

func TestABrokenChainNeverEndsAShard(t *testing.T) {
	shard := func(number int) (elements []Element) {
		var head Head
		failed := Admit(number, 0, schemas.Specimen{Status: schemas.StatusFailed}, nil)
		return []Element{head.Number(failed), head.Number(failed), head.Number(Element{Shard: number, End: []byte{}})}
	}
	a, b := shard(0), shard(1)
	for name, elements := range map[string][]Element{
		"whole": a, "lost": {a[0], a[2]}, "swapped": {a[1], a[0], a[2]}, "twice": {a[0], a[1], a[1], a[2]},
		"mixed": {a[0], b[1], a[2]}, "cut short": a[:2], "only the end": a[2:],
	} {
		tail, link, ended := &Tail{Tables: []string{Specimens}}, &linkFn{Link: Link{From: Manifest}}, false
		var tailErr, linkErr error
		for _, e := range elements {
			if tailErr == nil {
				tailErr = tail.Receive(e, func(*Draft) error { ended = true; return nil })
				linkErr = link.ProcessElement(e, func(Element) {})
			}
		}
		for _, err := range []error{errors.Join(tailErr, tail.FinishBundle()), errors.Join(linkErr, link.FinishBundle(nil))} {
			if cause, _ := Unmark(err); ended != (name == "whole") || ended == (cause != nil && cause.Error() == errBroken.Error()) {
				t.Errorf("%s: the shard ended: %v, with the error %v", name, ended, err)
			}
		}
		tail.Teardown()
	}
}

// The twin of a draft is a slice that is filtered and sorted. The rows span many pages and row groups.
func TestADraftHoldsItsRowsInOrderWhateverTheOrderTheyCameIn(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, most := range []int{1, 3, 50, 40_000} {
		draft := must(NewDraft([]string{"counts", Specimens}, store.Location{}))
		var want []countRow
		for _, k := range rng.Perm(36) {
			row := schemas.Specimen{Specimen: fmt.Sprint("frame#", k/3), Object: int64(k % 3), Status: schemas.StatusFailed}
			rows := make([]countRow, rng.IntN(most+1))
			for i := range rows {
				rows[i] = countRow{row.Specimen, row.Object, []*int64{nil, new(int64(i))}[i%2]}
			}
			e := Element{Entry: k / 3, Step: "counts", Row: &row, Value: value{"counts", rows}}
			err := draft.Add(e)
			if rng.IntN(8) == 0 {
				err = errors.Join(err, draft.Add(e.stop(row)))
			} else if e.Entry != 5 {
				want = append(want, rows...)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		slices.SortStableFunc(want, func(a, b countRow) int {
			return cmp.Or(cmp.Compare(a.Specimen, b.Specimen), cmp.Compare(a.Object, b.Object))
		})
		draft.Settle()
		draft.Forget(5)
		got, err := tablefile.Decode[countRow](must(io.ReadAll(must(draft.Finish(nil))["counts"].Content())))
		if draft.Close(); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("with up to %d rows an object: %d rows, want %d; %v", most, len(got), len(want), err)
		}
	}
}
