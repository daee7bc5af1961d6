package pickle

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// saved returns the pickle that follows the header of a .npy.
func saved(t testing.TB, protocol int) []byte {
	data, err := os.ReadFile(fmt.Sprintf("../../../../testdata/sources/volumes/protocol%d_seg.npy", protocol))
	if err != nil {
		t.Fatal(err)
	}
	_, after, _ := bytes.Cut(data, []byte("\n"))
	return after
}

func TestEveryProtocol(t *testing.T) {
	for protocol, dtype := range []string{"|u1", "|u1", "|u1", ">u2", "|u1", "|u1"} {
		a, err := Masks(saved(t, protocol))
		if err != nil || a.Type != dtype || !slices.Equal(a.Shape, []int{7, 37, 70}) || a.Fortran != (protocol == 2) ||
			len(a.Values) != 7*37*70*int(dtype[2]-'0') || a.Values[len(a.Values)-1] != 77 {
			t.Errorf("protocol %d gives %s %v with %d bytes: %v", protocol, a.Type, a.Shape, len(a.Values), err)
		}
	}
}

func TestACallIsOnlyDescribed(t *testing.T) {
	folder := t.TempDir() + "/made"
	_, err := Masks([]byte("(dVmasks\ncos\nmkdir\n(V" + folder + "\ntRs."))
	if _, absent := os.Stat(folder); !errors.Is(err, errNoMasks) || absent == nil {
		t.Errorf("got %v, and for the folder %v", err, absent)
	}
}

func TestEndlessNestingMeetsTheLimit(t *testing.T) {
	if _, err := Masks(append([]byte("N"), bytes.Repeat([]byte{0x85}, maxSteps)...)); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

func FuzzMasks(f *testing.F) {
	for protocol := range 6 {
		f.Add(saved(f, protocol))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if a, err := Masks(data); err == nil && len(a.Values) > 2*len(data) {
			t.Errorf("%d bytes from %d", len(a.Values), len(data))
		}
	})
}
