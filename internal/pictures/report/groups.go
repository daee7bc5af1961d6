package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
)

const (
	mostGroups   = 200 // a column of more values names specimens rather than groups
	membersShown = 3   // of the most typical, and of the most unusual
)

// A column is a manifest column by which the map can be coloured.
type column struct {
	Name    string  `json:"name"`
	Numeric bool    `json:"numeric"`
	Groups  []group `json:"groups"` // none for a measurement, such as a mass
}

// A group is the objects that have one value in a column.
type group struct {
	Value   string     `json:"value"`
	Size    int        `json:"size"`
	Typical []int      `json:"typical"` // nearest to the group's mean signature first
	Unusual []int      `json:"unusual"` // farthest first
	Alike   int        `json:"alike"`   // members whose nearest neighbour is a member
	Chance  float64    `json:"chance"`  // that a member's would be, if it were drawn at random
	Sholl   *meanSholl `json:"sholl,omitempty"`
}

// A census sums up the groups of the mapped objects.
type census struct {
	objects []*object
	points  []point
	sholl   bool
}

// columns puts the coarsest grouping first. The last column has no name, and one group of everything.
func (c census) columns() []column {
	members, everything := map[string]map[string][]int{}, make([]int, len(c.objects))
	for i, o := range c.objects {
		everything[i] = i
		for name, value := range o.row.Meta {
			if members[name] == nil {
				members[name] = map[string][]int{}
			}
			members[name][value] = append(members[name][value], i)
		}
	}
	var columns []column
	for name, byValue := range members {
		if col := c.column(name, byValue); len(byValue) > 1 && (col.Numeric || len(col.Groups) > 0) {
			columns = append(columns, col)
		}
	}
	slices.SortFunc(columns, func(a, b column) int {
		return cmp.Or(cmp.Compare(len(members[a.Name]), len(members[b.Name])), cmp.Compare(a.Name, b.Name))
	})
	return append(columns, column{Groups: []group{c.group("all", everything)}})
}

func (c census) column(name string, members map[string][]int) column {
	values := slices.Sorted(maps.Keys(members))
	col := column{Name: name, Groups: []group{}}
	col.Numeric = !slices.ContainsFunc(values, func(v string) bool { return math.IsNaN(number(v)) })
	if col.Numeric {
		slices.SortStableFunc(values, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
	}
	if len(values) <= mostGroups && slices.ContainsFunc(values, func(v string) bool { return len(members[v]) > 1 }) {
		for _, value := range values {
			col.Groups = append(col.Groups, c.group(value, members[value]))
		}
	}
	return col
}

// number returns NaN for text that is no finite number.
func number(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

func (c census) group(value string, members []int) group {
	n := len(members)
	g := group{Value: value, Size: n, Chance: float64(n-1) / float64(len(c.objects)-1)}
	profiles := make([]sampledSholl, n)
	for k, i := range members {
		if _, found := slices.BinarySearch(members, c.points[i].Nearest[0]); found {
			g.Alike++
		}
		profiles[k] = c.objects[i].sholl
	}
	if c.sholl {
		g.Sholl = meanOf(profiles)
	}
	ranked := c.typicalFirst(members)
	g.Typical = slices.Clone(ranked[:min(membersShown, (n+1)/2)])
	slices.Reverse(ranked)
	g.Unusual = ranked[:min(membersShown, n/2)]
	return g
}

// typicalFirst sorts members by the distance of their signatures from their mean.
func (c census) typicalFirst(members []int) []int {
	sum := make([]float64, len(c.objects[0].signature))
	for _, i := range members {
		for d, v := range c.objects[i].signature {
			sum[d] += float64(v)
		}
	}
	squared := make(map[int]float64, len(members))
	for _, i := range members {
		total := 0.0
		for d, v := range c.objects[i].signature {
			gap := float64(v) - sum[d]/float64(len(members))
			total += gap * gap
		}
		squared[i] = total
	}
	return slices.SortedStableFunc(slices.Values(members), func(i, j int) int { return cmp.Compare(squared[i], squared[j]) })
}
