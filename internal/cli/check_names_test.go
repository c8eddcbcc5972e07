package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/sweep"
)

func TestNamesAreGroupedInEveryToolsManner(t *testing.T) {
	for format, want := range map[string]string{
		"flow[%s,%d]":            "flow[*]",
		"Generator_p(%s)#%d":     "Generator_p(*)",
		"c_u_cap(%s_%d)_":        "c_u_cap(*)",
		"flow_('%s',_%d)":        "flow_(*)",
		"heat_flow_%s_%d":        "heat_flow_*",
		"x%[2]d":                 "x*",
		"_C%[2]d":                "_C*",
		"Größe.%[1]s.t%[2]d.end": "Größe.*",
	} {
		names := []string{"total"}
		for k := range 1200 {
			names = append(names, fmt.Sprintf(format, string([]rune{'a' + rune(k%26), 'a' + rune(k/26%26)}), k))
		}
		var text strings.Builder
		writeFamilies(&text, names, nil)
		if !strings.Contains(text.String(), "  "+want+"\t1,200 variables, such as "+names[1]+"\n  total\n") {
			t.Errorf("%s: got\n%s", format, &text)
		}
	}
}

func TestAFewNamesAreListedInFull(t *testing.T) {
	if got := groupNames([]string{"x1", "x2", "total_cost", "total_co2"}); len(got) != 4 {
		t.Errorf("got %v", got)
	}
}

func TestFindListsTheNamesThatHoldAText(t *testing.T) {
	describe := func() sweep.Description {
		return sweep.Description{Variables: []string{"p(1,Wind)#0", "p(1,gas)#1", "size(wind)"}, Rows: []string{"cap(2,wind)"}}
	}
	var text strings.Builder
	if err := findNames(&text, describe(), "p(*wind"); err != nil || text.String() != "Variables\n  p(1,Wind)#0\n\nRows\n  cap(2,wind)\n" {
		t.Errorf("got %q, %v", &text, err)
	}
	if err := findNames(&text, describe(), "coal"); err == nil {
		t.Error("a text that no name holds is no error")
	}
}
