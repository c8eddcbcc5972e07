package modeldata_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

var study = inputerr.Place{File: "study.yaml", Line: 7}

// apply carries out overrides such as "a = text; b *= 2; c += 1".
func apply(set *modeldata.Set, overrides string) error {
	for override := range strings.SplitSeq(overrides, "; ") {
		parts := regexp.MustCompile(`^(.*) ([*+]?)= ?(.*)$`).FindStringSubmatch(override)
		target, err := set.Resolve(parts[1], study)
		if err != nil {
			return err
		}
		switch number, _ := strconv.ParseFloat(parts[3], 64); parts[2] {
		case "*":
			err = set.Scale(target, number)
		case "+":
			err = set.Add(target, number)
		default:
			err = set.Assign(target, spreadsheet.Text(parts[3]))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func TestOverridesChangeJustTheirCells(t *testing.T) {
	base := load(t, filesWith(nil))
	for overrides, want := range map[string]string{
		"facilities[landfill_1].unit_cost = 1":                "facilities.unit_cost [1 25 10 -60]",
		"facilities[landfill_1,].unit_cost = 1":               "facilities.unit_cost [1 25 10 -60]",
		"Facilities[landfill_1, 2028].Unit Cost = 1":          "facilities.unit_cost [20.5 1 10 -60]",
		"facilities[landfill_*].unit_cost *= 2":               "facilities.unit_cost [41 50 20 -60]",
		"facilities[*_1].unit_cost *= 2":                      "facilities.unit_cost [41 50 10 -60]",
		"facilities[landfill_1,*].unit_cost += 1":             "facilities.unit_cost [21.5 26 10 -60]",
		"facilities[*,2028].unit_cost += 1":                   "facilities.unit_cost [20.5 26 10 -60]",
		"facilities[*].max_capacity += 1":                     "facilities.max_capacity [56001 NaN 1251.75 NaN]",
		"facilities[landfill_1].max_capacity =":               "facilities.max_capacity [NaN NaN 1250.75 NaN]",
		"facilities[*].lines *= 0.1":                          "facilities.lines [3 NaN NaN NaN]",
		"facilities[plant].kind = LANDFILL":                   `facilities.kind ["landfill" "landfill" "landfill" "landfill"]`,
		"routes[North Town,,landfill_1].cost = 1":             "routes.cost [1 7 1.125]",
		"routes[North Town,landfill_1].cost = 1":              "routes.cost [1 7 1.125]",
		"routes[North Town,221,landfill_1].cost = 1":          "routes.cost [6.45 1 1.125]",
		"routes[*,landfill_1].cost = 1":                       "routes.cost [1 1 1.125]",
		"wastes[Paper box, bag [a].b].recyclable = No":        "wastes.recyclable [false false]",
		"residues[sorting].Paper box, bag [a].b *= 0.5":       "residues.Paper box, bag [a].b [0.5]",
		"generation[South].202* += 1":                         "generation.2027 [24839 1501]; generation.2028 [25299 1]",
		"generation[South].growth = 2%":                       "generation.growth [NaN 0.02]",
		"interest *= 2; budget = 1e6; strict = off":           "interest 0.16; budget 1e+06; strict false",
		"settings[interest].value = 6%":                       "interest 0.06",
		"focus = Paper box, bag [a].b":                        `focus "Paper box, bag [a].b"`,
		"tax = 3":                                             "tax 3 5 3",
		"tax[*] *= 2":                                         "tax 2 10 4",
		"tax[Paper box, bag [a].b] += 1; tax = 9":             "tax 9 5 3",
		"tax[221] =; tax = 9":                                 "tax 9 9 9",
		"budget *= 2; facilities[plant].max_capacity += 1000": "",
	} {
		set := base.Derive()
		if err := apply(set, overrides); err != nil {
			t.Errorf("%s: %v", overrides, err)
		} else if got := difference(dump(kind, set), cleanDump); got != want {
			t.Errorf("%s: got %s, want %s", overrides, got, want)
		}
	}
	if got := dump(kind, base); got != cleanDump {
		t.Errorf("the parent changed: %s", difference(got, cleanDump))
	}
}

func TestBadOverridesChangeNothing(t *testing.T) {
	set := load(t, filesWith(nil))
	for override, want := range map[string]string{
		"intereset = 1":                        `study.yaml:7: intereset: the model test has no setting "intereset"; did you mean "interest"?`,
		"facility[plant].unit_cost = 1":        `no table "facility"; did you mean "facilities"?`,
		"facilities[plnt].unit_cost = 1":       `no row "plnt"; did you mean "plant"?`,
		"facilities[dump_*].unit_cost = 1":     `no row "dump_*"`,
		"facilities[plant].unitcost = 1":       `no column "unitcost"; did you mean "unit_cost"?`,
		"facilities[plant] = 1":                "addressed as facilities[facility,period].column, and its columns are kind, unit_cost",
		"facilities[plant].period = 1":         "a part of the row's key",
		"tax[222] = 1":                         `"222" is not in the table wastes; did you mean "221"?`,
		"tax[221 = 1":                          "must end with a bracket",
		"interest = 0,06":                      `interest: "0,06" is not a number`,
		"interest =":                           "a value is needed",
		"interest *= NaN":                      "must be a finite number",
		"facilities[*].max_capacity *= 1e308":  "must be a finite number",
		"wastes[*].share *= 1.1":               "study.yaml:7: wastes[Paper box, bag [a].b].share: the value must be from 0 to 1",
		"generation[*].* += -2000":             "generation[South].2027: the value must be 0 or more, not -500",
		"facilities[landfill_1].lines *= 1.01": "must be a whole number",
		"facilities[plant].kind *= 2":          "only a number can be scaled",
		"facilities[plant].kind = dump":        "is not one of",
		"focus = glass":                        `"glass" is not in the table wastes`,
	} {
		wantInputError(t, apply(set, override), want)
	}
	if got := dump(kind, set); got != cleanDump {
		t.Errorf("the set changed: %s", difference(got, cleanDump))
	}
}

func TestAnExactNameWinsOverAWildcard(t *testing.T) {
	set := load(t, filesWith(edit(t, "facilities", "landfill_2", "landfill_*")))
	check(t, apply(set, "facilities[landfill_*].unit_cost = 1"))
	if got := set.Inputs(nil).Table("facilities").Numbers("unit_cost"); got[0] != 20.5 || got[2] != 1 {
		t.Errorf("got %v", got)
	}
}

func TestKeysThatJoinAlikeAreAmbiguous(t *testing.T) {
	set := load(t, filesWith(edit(t, "facilities", "landfill_2", `"landfill_1,2028"`)))
	wantInputError(t, apply(set, "facilities[landfill_1,2028].unit_cost = 1"), "fits both line 3 and line 4")
}

func TestANumberCanBeAName(t *testing.T) {
	set := load(t, filesWith(edit(t, "settings", "focus,221\n", "")))
	target, err := set.Resolve("focus", study)
	check(t, err)
	check(t, set.Assign(target, spreadsheet.Number(221)))
	if got := set.Inputs(nil).Text("focus"); got != "221" {
		t.Errorf("got %q", got)
	}
}

func TestAModelsErrorNamesTheOverrideAtFault(t *testing.T) {
	set := load(t, filesWith(nil))
	check(t, apply(set, "routes[South,*].cost = 1; budget = 1"))
	in := set.Inputs(nil)
	for want, err := range map[string]error{
		`t/routes.csv:1: bad`:                in.Table("routes").Errorf(-1, "", "bad"),
		`t/routes.csv:2: column "cost": bad`: in.Table("routes").Errorf(0, "cost", "bad"),
		`study.yaml:7: with routes[South,*].cost changed: t/routes.csv:4: column "cost": bad`: in.Table("routes").Errorf(2, "cost", "bad"),
		`t/settings.csv:3: setting "tax[221]": bad`:                                           in.Errorf("tax[221]", "bad"),
		`study.yaml:7: with budget changed: t: setting "budget": bad`:                         in.Errorf("budget", "bad"),
	} {
		if !inputerr.Is(err) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryListedAddressResolves(t *testing.T) {
	set := load(t, filesWith(nil))
	var blank []string
	for _, address := range set.Addresses() {
		target, err := set.Resolve(address, study)
		check(t, err)
		if set.IsBlank(target) {
			blank = append(blank, address)
		}
	}
	if got := strings.Join(blank, " "); got != "generation[*].growth budget" {
		t.Errorf("the blank ones are %s", got)
	}
	if !set.IsSetting("budget") || !set.IsSetting("tax[221]") || set.IsSetting("wastes") {
		t.Error("IsSetting must hold for just the settings")
	}
}

func TestDerivedSetsAreIndependent(t *testing.T) {
	base := load(t, filesWith(nil))
	target, err := base.Resolve("routes[*].cost", study)
	check(t, err)
	var group sync.WaitGroup
	for factor := range 8 {
		group.Go(func() {
			parent := base.Derive()
			errScale := parent.Scale(target, float64(factor))
			child := parent.Derive()
			errAdd := parent.Add(target, 1)
			if got := child.Inputs(nil).Table("routes").Numbers("cost")[1]; got != float64(7*factor) || errScale != nil || errAdd != nil {
				t.Errorf("scaled by %d: got %v, %v, %v", factor, got, errScale, errAdd)
			}
		})
	}
	group.Wait()
}

func TestMatchAgreesWithARegularExpression(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		letters := make([]byte, random.IntN(6))
		for i := range letters {
			letters[i] = "aa[*"[random.IntN(4)]
		}
		return string(letters)
	}
	for range 5000 {
		pattern, name := word(), word()
		want := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*") + "$").MatchString(name)
		if modeldata.Match(pattern, name) != want {
			t.Fatalf("Match(%q, %q) is not %v", pattern, name, want)
		}
	}
}

func BenchmarkDeriveScaleAndRead(b *testing.B) {
	base := load(b, filesWith(nil))
	target, err := base.Resolve("facilities[landfill_*].unit_cost", study)
	check(b, err)
	for b.Loop() {
		set := base.Derive()
		if err := set.Scale(target, 1.1); err != nil {
			b.Fatal(err)
		}
		if in := set.Inputs(nil); math.IsNaN(in.Table("facilities").Numbers("unit_cost")[0] + in.Number("tax[221]")) {
			b.Fatal("a value is missing")
		}
	}
}
