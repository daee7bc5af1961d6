package runfolder

import (
	"slices"

	"xrph/internal/input/source"
)

// A Receipt says what a shard's table files hold, so that the shard can be judged on its own.
type Receipt struct {
	Token
	ProgramVersion string `json:"program_version"`
	Columns        string `json:"columns"` // a digest, of all tables

	Entries []Entry `json:"entries"`
	Tally

	// Sizes and Checksums are of the files, by table. An open receipt has neither: its files may
	// hold other rows too, and it vouches only for those of its entries.
	Sizes     map[string]int64  `json:"sizes"`
	Checksums map[string]uint32 `json:"checksums"`

	// Versions is all that the first release knew of its inputs, by their place in the shard.
	Versions map[int]source.Version `json:"versions,omitempty"`
}

// IsOpen reports whether the shard's files are yet to be replaced.
func (r *Receipt) IsOpen() bool { return r.Sizes == nil }

// Opened returns an open receipt for some of r's entries.
func (r *Receipt) Opened(entries []Entry) *Receipt {
	return &Receipt{ProgramVersion: r.ProgramVersion, Columns: r.Columns, Entries: entries}
}

// An Entry is one input of a shard.
type Entry struct {
	ID      string         `json:"id"`
	Digest  string         `json:"digest"` // of its line in the manifest
	Version source.Version `json:"version"`
	Outcome
}

// An Outcome is what an entry has left in the tables.
type Outcome struct {
	Specimens []string `json:"specimens,omitempty"` // left out where the entry's id is the only one
	Rows      int64    `json:"rows,omitempty"`      // in all tables; 0 if not known
	Good      int      `json:"good,omitempty"`      // objects that are ok or empty
	Failed    int      `json:"failed,omitempty"`
	Faults    uint32   `json:"faults,omitempty"` // a checksum of the failures' messages
}

// NewEntry returns an entry in its shortest form.
func NewEntry(id, digest string, version source.Version, o Outcome) Entry {
	if slices.Equal(o.Specimens, []string{id}) {
		o.Specimens = nil
	}
	return Entry{id, digest, version, o}
}

func (e Entry) specimens() []string {
	if e.Specimens == nil {
		return []string{e.ID}
	}
	return e.Specimens
}
