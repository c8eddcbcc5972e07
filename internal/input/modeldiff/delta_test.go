package modeldiff

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/models"
)

func TestADeltaGivesItsProblemBackOrIsRefused(t *testing.T) {
	const lp = "min\n cost: 2 x + 3 y + 4\nst\n a: 5 x + y >= 6\n b: 7 y <= 80\nbounds\n 0.5 <= x <= 9\nend\n"
	read := func(text string) *models.Problem {
		p, err := modelfile.Read("m.lp", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	base := read(lp)
	for old, changed := range map[string]string{"2 x": "2.0000000000000004 x", "+ 4": "", "5 x": "-5 x", ">= 6": "= 1", "7 y": "8 y", "0.5": "0", "<= 9": "<= inf", "end": "end"} {
		p := read(strings.Replace(lp, old, changed, 1))
		if d := NewDelta(base, p); d == nil || !reflect.DeepEqual(d.Problem(), p) {
			t.Errorf("%q for %q is not restored", changed, old)
		}
	}
	for old, changed := range map[string]string{"min": "max", "7 y": "7 x", " b:": " c:", "5 x + y": "y", "end": "general\n y\nend", "cost": "total"} {
		if NewDelta(base, read(strings.Replace(lp, old, changed, 1))) != nil {
			t.Errorf("%q for %q is taken for a change of numbers", changed, old)
		}
	}
	if !reflect.DeepEqual(base, read(lp)) {
		t.Error("the base has changed")
	}
}
