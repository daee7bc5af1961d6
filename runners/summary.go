package runners

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/dustin/go-humanize"
)

func (l *launch) sumUp(s *Summary) {
	a, total := l.agenda, l.folder.Total()
	s.Run, s.Resumed = l.record, len(l.entries)-a.countTasks()
	s.Added, s.Changed, s.Removed = a.added.count, a.changed.count, a.removed.count
	warn := func(when bool, format string, args ...any) {
		if when {
			s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(a.missing.count > 0, "missing or unreadable, with the rows kept from an earlier attempt: %v", a.missing)
	warn(len(a.outdated) > 0, "the tables were an earlier release's or had lost their receipts, so %s of their shards were computed again", humanize.Comma(int64(len(a.outdated))))
	warn(l.Runner == "flink" && *jobopts.Parallelism < 1 && len(a.orders) > 1, "without --parallelism, Flink may have used a single slot")
	warn(len(total.Units) > 1, "the run mixes units (%s): see the unit column, or add --unit", shares(total.Units))
	warn(mixesPolarities(total.Foregrounds), "the run mixes polarities (%s): see the foreground column, and settle it with --foreground", shares(total.Foregrounds))
}

func mixesPolarities(foregrounds map[string]int64) bool {
	return foregrounds["dark"]+foregrounds["zero"] > 0 && foregrounds["bright"]+foregrounds["nonzero"] > 0
}

func shares(counts map[string]int64) string {
	var parts []string
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, humanize.Comma(counts[value])+" "+cmp.Or(value, "unnamed"))
	}
	return strings.Join(parts, ", ")
}

func (f findings) String() string {
	if f.count == 1 {
		return f.first
	}
	return fmt.Sprintf("%s and %s more", f.first, humanize.Comma(int64(f.count-1)))
}

// differences words the counts for a refusal.
func (a *agenda) differences() string {
	var parts []string
	for i, f := range []findings{a.added, a.changed, a.removed} {
		if f.count > 0 {
			parts = append(parts, fmt.Sprintf("%s %s (%v)", humanize.Comma(int64(f.count)), []string{"added", "changed", "removed"}[i], f))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return ", " + strings.Join(parts, ", ")
}
