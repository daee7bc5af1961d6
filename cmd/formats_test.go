package cmd

import (
	"strings"
	"testing"

	"xrph/schemas"
)

func TestTextInCSVIsNoFormula(t *testing.T) {
	for name, want := range map[string]string{"=1+1.png": "'=1+1.png", "+a": "'+a", "-a": "'-a", "@a": "'@a", "a=b": "a=b"} {
		var out strings.Builder
		err := writeCSV(&out, &computed{Intervals: []schemas.Interval{{Specimen: name, Class: "Ess-", Sign: -1}}})
		if err != nil || !strings.Contains(out.String(), "\n"+want+",0,0,Ess-,0,-1,") {
			t.Errorf("%s: got %s, %v", name, &out, err)
		}
	}
}
