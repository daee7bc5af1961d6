package runners

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"xrph/schemas"
)

// A tally sums up rows of the specimens table, with messages of one kind grouped.
type tally struct {
	Counts schemas.Counts `json:"counts"`
	Notes  []schemas.Note `json:"notes"`

	kinds map[string]int // to places in Notes
}

func tallyOf(specimens []schemas.Specimen) (t tally) {
	for _, s := range specimens {
		t.Counts.Specimens++
		messages := strings.Split(s.Message, "\n")
		switch s.Status {
		case schemas.StatusFailed:
			t.Counts.Failed++
			messages = []string{s.Message}
		case schemas.StatusEmpty:
			t.Counts.Empty++
		default:
			t.Counts.OK++
		}
		if s.Intervals != nil && s.Status == schemas.StatusOK {
			t.Counts.Intervals += *s.Intervals
		}
		for _, message := range messages {
			if message != "" {
				t.note(schemas.Note{Status: s.Status, Count: 1, Specimen: s.Specimen, Source: s.Source, Message: message})
			}
		}
	}
	return t
}

// note counts a message with those that differ from it only in their file and their numbers.
func (t *tally) note(n schemas.Note) {
	words := strings.FieldsFunc(strings.ReplaceAll(n.Message, n.Source, ""), unicode.IsDigit)
	kind := n.Status + strings.Join(words, "#")
	if i, seen := t.kinds[kind]; seen {
		t.Notes[i].Count += n.Count
		return
	}
	if t.kinds == nil {
		t.kinds = map[string]int{}
	}
	t.kinds[kind], t.Notes = len(t.Notes), append(t.Notes, n)
}

func sum(receipts []*receipt) tally {
	t := tally{Notes: []schemas.Note{}}
	for _, r := range receipts {
		t.Counts.Specimens += r.Counts.Specimens
		t.Counts.OK += r.Counts.OK
		t.Counts.Empty += r.Counts.Empty
		t.Counts.Failed += r.Counts.Failed
		t.Counts.Intervals += r.Counts.Intervals
		for _, n := range r.Notes {
			t.note(n)
		}
	}
	urgency := []string{schemas.StatusFailed, schemas.StatusEmpty, schemas.StatusOK}
	slices.SortStableFunc(t.Notes, func(a, b schemas.Note) int {
		return cmp.Or(slices.Index(urgency, a.Status)-slices.Index(urgency, b.Status), cmp.Compare(b.Count, a.Count))
	})
	return t
}
