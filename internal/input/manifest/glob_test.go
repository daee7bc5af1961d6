package manifest

import (
	"strings"
	"testing"
)

// matchesPlainly is pattern.matches, by trying every way.
func matchesPlainly(p pattern, names []string) bool {
	switch {
	case len(p) == 0 || len(names) == 0:
		return len(p) == len(names)
	case p[0] == anyDepth:
		return matchesPlainly(p[1:], names) || matchesPlainly(p[1:], names[1:]) || matchesPlainly(p, names[1:])
	}
	return matchName(p[0], names[0]) && matchesPlainly(p[1:], names[1:])
}

func FuzzPattern(f *testing.F) {
	for _, glob := range []string{"*.png", "**", "**/*.png", "a/**/**/b.png", "a/**", "*/*", "[a/b.png"} {
		for _, file := range []string{"a", "b.png", "a/b.png", "a/x/y/b.png"} {
			f.Add(glob, file)
		}
	}
	f.Fuzz(func(t *testing.T, glob, file string) {
		p, names := parsePattern(glob), strings.Split(file, "/")
		if len(p)+len(names) > 16 {
			return // The plain twin is exponential.
		}
		want := matchesPlainly(p, names)
		if p.matches(file) != want {
			t.Errorf("%q matches %q: want %v", glob, file, want)
		}
		for depth := 1; want && depth < len(names); depth++ {
			if folder := strings.Join(names[:depth], "/"); !p.mayMatchBelow(folder) {
				t.Errorf("%q would not look in %q for %q", glob, folder, file)
			}
		}
	})
}
