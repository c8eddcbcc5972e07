package modeldata_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
)

func TestMatchesTogetherAreTheWildcard(t *testing.T) {
	base := load(t, filesWith(nil))
	for pattern, want := range map[string]string{
		"facilities[landfill_*].unit_cost": "landfill_1 | landfill_1,2028 | landfill_2",
		"generation[South].20*":            "South,2027 | South,2028",
		"wastes[*].share":                  "221 | Paper box, bag [a].b",
		"routes[*].cost":                   "North Town,,landfill_1 | North Town,221,landfill_1 | South,,plant",
		"tax[*]":                           "221 | Paper box, bag [a].b",
		"inter*":                           "interest",
	} {
		target, err := base.Resolve(pattern, study)
		check(t, err)
		var names []string
		apart, together := base.Derive(), base.Derive()
		for name, address := range base.Matches(target) {
			names = append(names, name)
			check(t, apply(apart, address+" *= 0.5"))
		}
		check(t, apply(together, pattern+" *= 0.5"))
		if got := strings.Join(names, " | "); got != want || dump(kind, apart) != dump(kind, together) {
			t.Errorf("%s: got %s, want %s, or they change other cells", pattern, got, want)
		}
	}
}

func TestEditAndTrialAgreeWithSingleChanges(t *testing.T) {
	base := load(t, filesWith(nil))
	before := dump(kind, base)
	for _, overrides := range []string{
		"facilities[landfill_1].unit_cost *= 2; facilities[*].unit_cost += 1; tax[221] *= 3; tax = 1; wastes[221].recyclable = yes",
		"facilities[*].max_capacity += -2000", "facilities[plant].kind = pit", "tax[*] += -3",
	} {
		single := base.Derive()
		want := apply(single, overrides)
		edited, err := base.Edit(func(set *modeldata.Set) error { return apply(set, overrides) })
		if tried := apply(base.Trial(), overrides); fmt.Sprint(err) != fmt.Sprint(want) || fmt.Sprint(tried) != fmt.Sprint(want) {
			t.Fatalf("%s: got %v and %v, want %v", overrides, err, tried, want)
		}
		if err == nil {
			check(t, apply(edited.Derive(), overrides))
		}
		if err == nil && dump(kind, edited) != dump(kind, single) || dump(kind, base) != before {
			t.Errorf("%s: an edit differs, or changes the set that it came from", overrides)
		}
	}
}
