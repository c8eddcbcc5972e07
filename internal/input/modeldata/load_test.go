package modeldata_test

import (
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const cleanDump = `wastes.waste ["221" "Paper box, bag [a].b"]
wastes.share [0.082 0.918]
wastes.recyclable [false true]
generation.source ["North Town" "South"]
generation.growth [NaN NaN]
generation.2027 [24839 1500]
generation.2028 [25299 0]
facilities.facility ["landfill_1" "landfill_1" "landfill_2" "plant"]
facilities.period ["" "2028" "" ""]
facilities.kind ["landfill" "landfill" "landfill" "waste_to_energy"]
facilities.unit_cost [20.5 25 10 -60]
facilities.max_capacity [56000 NaN 1250.75 NaN]
facilities.lines [30 NaN NaN NaN]
routes.from ["North Town" "North Town" "South"]
routes.waste ["" "221" ""]
routes.to ["landfill_1" "landfill_1" "plant"]
routes.cost [6.45 7 1.125]
residues.process ["sorting"]
residues.221 [0.5]
residues.Paper box, bag [a].b [1]
interest 0.08
tax 2 5 2
budget NaN
focus "221"
strict true
`

func TestCleanTables(t *testing.T) {
	set := load(t, filesWith(nil))
	if got := dump(kind, set); got != cleanDump || set.Warnings() != nil {
		t.Errorf("got %s, and the warnings %q", difference(got, cleanDump), set.Warnings())
	}
	facilities := set.Inputs(nil).Table("facilities")
	for want, key := range map[int][]string{0: {"landfill_1"}, 1: {"landfill_1", "2028"}, 2: {"landfill_2", ""}, -1: {"plant", "2028"}} {
		if got := facilities.Find(key...); got != want {
			t.Errorf("Find(%q) = %d, want %d", key, got, want)
		}
	}
}

func TestAMissingOptionalTableHasNoRows(t *testing.T) {
	routes := load(t, filesWith(map[string]string{"routes": ""})).Inputs(nil).Table("routes")
	if routes.Len() != 0 || len(routes.Numbers("cost")) != 0 || routes.Find("a", "b", "c") != -1 {
		t.Errorf("got %d rows", routes.Len())
	}
}

// edit replaces pairs of texts in a clean table.
func edit(t *testing.T, name string, pairs ...string) map[string]string {
	t.Helper()
	text := strings.NewReplacer(pairs...).Replace(clean[name])
	if text == clean[name] {
		t.Fatalf("%q changes nothing in %s", pairs, name)
	}
	return map[string]string{name: text}
}

func TestTablesThatMeanTheSame(t *testing.T) {
	for _, c := range []struct {
		changes map[string]string
		warning string
	}{
		{edit(t, "facilities", "unit_cost", "Unit Cost", "waste_to_energy", "Waste-to-Energy", "2028", "2028.0"), ""},
		{edit(t, "facilities", "2028", `"2,028"`), ""},
		{edit(t, "wastes", ",no", ",FALSE", "0.918,", "91.8%,Y"), ""},
		{edit(t, "settings", "interest", "Interest", "tax[221]", "TAX [ 221 ]", "0.08", "8%", "yes\n", "1\nbudget,\n"), ""},
		{edit(t, "residues", "Paper box, bag [a].b", "PAPER BOX,  BAG [A].B"), ""},
		{edit(t, "generation", "source", ""), ""},
		{edit(t, "generation", "2028", "2028,Notes", "25299", "25299,12", "1500,", "1500,,a guess"), ""},
		{edit(t, "generation", "2028", "2028,owner", "25299", "25299,city", "1500,", "1500,,"), `"owner" is taken as notes`},
		{edit(t, "generation", "2028", "2028,Code", "25299", "25299,011", "1500,", "1500,,012"), `"Code" is taken as notes`},
		{edit(t, "generation", "1500,\n", "1500,\nTotal,26339,25299\n"), `generation.csv:4: the row "Total" is the sum`},
		{edit(t, "generation", "2028", "2028,TOTAL", "25299", "25299,50138", "1500,", "1500,,1500"), `the column "TOTAL" is the sum`},
		{edit(t, "generation", "1500,", "1500"), "generation.csv:3: the row has 2 cells"},
		{edit(t, "routes", "cost", "cost,km", "6.45", "6.45,3", ",7", ",7,4", "1.125", "1.125,5"), `the column "km" is taken as notes`},
		{map[string]string{
			"generation": "source;2027;2028\nNorth Town;24.839;25.299\nSouth;1.500;\n",
			"wastes":     "waste;share;recyclable\n221;0,082;no\nPaper box, bag [a].b;0,918;\n",
		}, `generation.csv:2: "24.839" is read as 24839`},
	} {
		set, err := modeldata.Load(kind, "t", filesWith(c.changes), spreadsheet.Options{})
		if err != nil {
			t.Errorf("%q: %v", c.changes, err)
			continue
		}
		warnings := strings.Join(set.Warnings(), "\n")
		if got := dump(kind, set); got != cleanDump || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, and the warnings %q", c.changes, difference(got, cleanDump), warnings)
		}
	}
}

func TestATotalThatIsNoSumIsARow(t *testing.T) {
	set := load(t, filesWith(edit(t, "generation", "1500,\n", "1500,\nTotal,26339,9\n")))
	if row := set.Inputs(nil).Table("generation").Find("Total"); row != 2 {
		t.Errorf("got the row %d", row)
	}
}

func TestOneMistakeGivesOneMessage(t *testing.T) {
	for want, changes := range map[string]map[string]string{
		`t: the table "wastes" is missing`:                                {"wastes": ""},
		`t/routs.csv: no table has this name; did you mean "routes.csv"?`: {"routes": "", "routs": clean["routes"]},
		`did you mean "settings.csv"?`:                                    {"settings": "", "setting": clean["settings"]},
		`the setting "interest" is missing`:                               {"settings": ""},
		`t/routes.csv:1: no row is a header with the columns of routes`:   edit(t, "routes", "from,waste,to,cost\n", ""),
		"set `delimiter`": edit(t, "generation", ",", ":"),
		`t/generation.csv:2: "24.839" is ambiguous`:                           edit(t, "generation", ",", ";", "24839", "24.839"),
		`t/wastes.csv:1: the column "share" is missing`:                       edit(t, "wastes", "share", "notes"),
		`no column "wast"; did you mean "waste"?`:                             edit(t, "wastes", "waste,", "wast,"),
		`no column "recycleable"; did you mean "recyclable"?`:                 edit(t, "wastes", "recyclable", "recycleable"),
		`no column "peroid"; did you mean "period"?`:                          edit(t, "facilities", "period", "peroid"),
		`no column "unit_cots"; did you mean "unit_cost"?`:                    edit(t, "facilities", "unit_cost", "unit_cots"),
		`no column "Capacity (maximum, t)"; did you mean "max_capacity"?`:     edit(t, "facilities", "max_capacity", `"Capacity (maximum, t)"`),
		`no column "capacity"; did you mean "max_capacity"?`:                  edit(t, "facilities", "max_capacity", "capacity"),
		`no column "grwoth"; did you mean "growth"?`:                          edit(t, "generation", "2028", "grwoth"),
		`the column "unit_cost" appears twice`:                                edit(t, "facilities", "lines", "Unit cost"),
		`the column "2027" appears twice`:                                     edit(t, "generation", "2028", "2027"),
		`the column after "2027" has numbers and no name`:                     edit(t, "generation", "2028", ""),
		`t/generation.csv:2: column "2028": "abc" is not a number`:            edit(t, "generation", "25299", "abc"),
		`t/residues.csv:2: column "221": "half" is not a number`:              edit(t, "residues", "0.5", "half"),
		`t/routes.csv:3: column "cost": "NaN" is not a number`:                edit(t, "routes", ",7", ",NaN"),
		`t/routes.csv:3: column "cost": a value is needed here`:               edit(t, "routes", ",7", ","),
		"leave the cell blank for no limit":                                   edit(t, "facilities", "56000", "Inf"),
		"it is a date":                                                        edit(t, "facilities", "20.5", "20. Mai"),
		"must be from 0 to 1 (0% to 100%), not 8.2":                           edit(t, "wastes", "0.082", "8.2"),
		"must be a whole number, 0 or more, not 2.5":                          edit(t, "facilities", ",30", ",2.5"),
		"must be more than 0, not 0":                                          edit(t, "residues", "0.5", "0"),
		`"maybe" is neither yes nor no`:                                       edit(t, "wastes", ",no", ",maybe"),
		`"wte" is not one of landfill, waste_to_energy`:                       edit(t, "facilities", "waste_to_energy", "wte"),
		`t/facilities.csv:4: "landfill_1" is already on line 2`:               edit(t, "facilities", "landfill_2", " landfill_1"),
		`"south" is not in the table generation; did you mean "South"?`:       edit(t, "routes", "South", "south"),
		`t/residues.csv:1: column "222": "222" is not in the table wastes`:    edit(t, "residues", "221", "222"),
		`t/settings.csv:5: the model test has no setting "strikt"`:            edit(t, "settings", "strict", "strikt"),
		`t/settings.csv:5: the setting "Interest" is already on line 2`:       edit(t, "settings", "strict,yes", "Interest,1"),
		`t/settings.csv:3: "222" is not in the table wastes`:                  edit(t, "settings", "tax[221]", "tax[222]"),
		`t/settings.csv:4: setting "focus": "222" is not in the table wastes`: edit(t, "settings", "focus,221", "focus,222"),
		"the setting budget has one value":                                    edit(t, "settings", "tax[221]", "budget[221]"),
	} {
		_, err := modeldata.Load(kind, "t", filesWith(changes), spreadsheet.Options{})
		wantInputError(t, err, want)
		if err != nil && strings.Contains(err.Error(), "\n") {
			t.Errorf("want only %q, got\n%v", want, err)
		}
	}
}

func TestAllProblemsAreListedInOrder(t *testing.T) {
	_, err := modeldata.Load(kind, "t", filesWith(map[string]string{
		"wastes":     "waste,share,recyclable\n221,0.5,perhaps\n221,x,\n",
		"generation": "source,2027\n" + strings.Repeat(",1\n", 1000),
		"facilities": "",
		"routes":     "",
		"settings":   "name,value\ninterest,high\n",
	}), spreadsheet.Options{})
	wantInputError(t, err, `t/wastes.csv:2: column "recyclable": "perhaps" is neither yes nor no
t/wastes.csv:3: column "share": "x" is not a number
t/wastes.csv:3: "221" is already on line 2; a row's waste must not repeat
t/generation.csv:2: column "source": a value is needed here`)
	wantInputError(t, err, `t/generation.csv: and 975 more in this table
t: the table "facilities" is missing: there is no facilities.csv
t/residues.csv:1: column "Paper box, bag [a].b": "Paper box, bag [a].b" is not in the table wastes; did you mean "221"?
t/settings.csv:2: setting "interest": "high" is not a number`)
}

func FuzzLoad(f *testing.F) {
	names := modeldata.TableNames(kind)
	for i, name := range names {
		f.Add(uint8(i), clean[name], "routes[*, landfill_1].c*")
	}
	f.Fuzz(func(t *testing.T, which uint8, text, address string) {
		set, err := modeldata.Load(kind, "t", filesWith(map[string]string{names[int(which)%len(names)]: text}), spreadsheet.Options{})
		var target *modeldata.Target
		if err == nil {
			dump(kind, set)
			target, err = set.Resolve(address, study)
		}
		if err == nil {
			err = set.Scale(target, 0.5)
		}
		if err != nil && !inputerr.Is(err) {
			t.Fatalf("not an input error: %v", err)
		}
	})
}
