package transforms

import (
	"strings"
	"testing"
)

func TestTouchesBorder(t *testing.T) {
	const blank = "... ... ..."
	for pages, want := range map[string]bool{
		"... .1. ...": false, ".1. ... ...": true, "... 1.. ...": true, "... ..1 ...": true, "... ... .1.": true,
		blank + "/... .1. .../" + blank: false, "... .1. .../" + blank: true, blank + "/... .1. ...": true,
	} {
		if got := *specimens(t, pgm(pages), step("decode", options{"stack": "volume"}))[0].TouchesBorder; got != want {
			t.Errorf("%s: got %v", pages, got)
		}
	}
}

func TestComponentsAreNumberedInScanOrder(t *testing.T) {
	rows := specimens(t, pgm("....1 11... ....."), step("split", options{"objects": "components"}))
	if len(rows) != 2 || rows[0].Object != 1 || *rows[0].CentreX != 4 || rows[1].Object != 2 || *rows[1].CentreX != 0.5 {
		t.Errorf("got %+v", rows)
	}
}

func TestLabelsNeedBothStages(t *testing.T) {
	if got := specimens(t, pgm("... .1. ..."), step("split", options{"objects": "labels"}))[0].Message; !strings.Contains(got, "set both or neither") {
		t.Errorf("got %q", got)
	}
}
