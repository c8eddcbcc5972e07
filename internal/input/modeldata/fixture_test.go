package modeldata_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// kind uses every feature of a description.
var kind = &models.Kind{
	Name: "test",
	Tables: []models.TableSpec{
		{Name: "wastes", Key: []string{"waste"}, Columns: []models.Field{
			{Name: "waste", Type: models.Text},
			{Name: "share", Domain: models.Fraction},
			{Name: "recyclable", Type: models.YesNo, Optional: true, Default: "yes"},
		}},
		{Name: "generation", Key: []string{"source"},
			Columns: []models.Field{{Name: "source", Type: models.Text}, {Name: "growth", Optional: true}},
			Wide:    &models.Field{Optional: true, Default: "0", Domain: models.NonNegative}},
		{Name: "facilities", Key: []string{"facility", "period"}, Columns: []models.Field{
			{Name: "facility", Type: models.Text},
			{Name: "period", Type: models.Text, Optional: true},
			{Name: "kind", Type: models.Text, OneOf: []string{"landfill", "waste_to_energy"}},
			{Name: "unit_cost", Optional: true, Default: "10"},
			{Name: "max_capacity", Optional: true, Domain: models.NonNegative},
			{Name: "lines", Optional: true, Domain: models.Count},
		}},
		{Name: "routes", Optional: true, Key: []string{"from", "waste", "to"}, Columns: []models.Field{
			{Name: "from", Type: models.Text, Refers: "generation"},
			{Name: "waste", Type: models.Text, Optional: true, Refers: "wastes"},
			{Name: "to", Type: models.Text},
			{Name: "cost"},
		}},
		{Name: "residues", Optional: true, Key: []string{"process"},
			Columns: []models.Field{{Name: "process", Type: models.Text}},
			Wide:    &models.Field{Optional: true, Default: "1", Domain: models.Positive, Refers: "wastes"}},
	},
	Settings: []models.Field{
		{Name: "interest"},
		{Name: "tax", Optional: true, Default: "2", Domain: models.NonNegative, Indexed: "wastes"},
		{Name: "budget", Optional: true},
		{Name: "focus", Type: models.Text, Optional: true, Refers: "wastes"},
		{Name: "strict", Type: models.YesNo, Optional: true},
	},
}

var clean = map[string]string{
	"wastes":     "waste,share,recyclable\n221,0.082,no\n\"Paper box, bag [a].b\",0.918,\n",
	"generation": "source,2027,2028\nNorth Town,24839,25299\nSouth,1500,\n",
	"facilities": "facility,period,kind,unit_cost,max_capacity,lines\n" +
		"landfill_1,,landfill,20.5,56000,30\nlandfill_1,2028,landfill,25,,\nlandfill_2,,landfill,,1250.75,\nplant,,waste_to_energy,-60,,\n",
	"routes":   "from,waste,to,cost\nNorth Town,,landfill_1,6.45\nNorth Town,221,landfill_1,7\nSouth,,plant,1.125\n",
	"residues": "process,221,\"Paper box, bag [a].b\"\nsorting,0.5,\n",
	"settings": "name,value\ninterest,0.08\ntax[221],5\nfocus,221\nstrict,yes\n",
}

// filesWith returns the clean tables with some replaced or, by "", removed.
func filesWith(changes map[string]string) spreadsheet.Files {
	texts := maps.Clone(clean)
	maps.Copy(texts, changes)
	files := spreadsheet.Files{}
	for name, text := range texts {
		if text != "" {
			files[name+".csv"] = []byte(text)
		}
	}
	return files
}

func load(t testing.TB, files spreadsheet.Files) *modeldata.Set {
	t.Helper()
	set, err := modeldata.Load(kind, "t", files, spreadsheet.Options{})
	check(t, err)
	return set
}

// dump gives everything that a model can read.
func dump(kind *models.Kind, set *modeldata.Set) string {
	var text strings.Builder
	in := set.Inputs(nil)
	for _, spec := range kind.Tables {
		t := in.Table(spec.Name)
		for _, field := range spec.Columns {
			fmt.Fprint(&text, spec.Name, ".", field.Name, " ")
			switch field.Type {
			case models.Number:
				fmt.Fprintln(&text, t.Numbers(field.Name))
			case models.Text:
				fmt.Fprintf(&text, "%q\n", t.Texts(field.Name))
			case models.YesNo:
				fmt.Fprintln(&text, t.Flags(field.Name))
			}
		}
		for _, name := range t.Wide() {
			fmt.Fprintln(&text, spec.Name+"."+name, t.Numbers(name))
		}
	}
	for _, field := range kind.Settings {
		fmt.Fprint(&text, field.Name, " ")
		switch field.Type {
		case models.Number:
			fmt.Fprint(&text, in.Number(field.Name))
		case models.Text:
			fmt.Fprintf(&text, "%q", in.Text(field.Name))
		case models.YesNo:
			fmt.Fprint(&text, in.Yes(field.Name))
		}
		if field.Indexed != "" {
			for _, spec := range kind.Tables {
				if spec.Name == field.Indexed {
					for _, key := range in.Table(spec.Name).Texts(spec.Key[0]) {
						fmt.Fprint(&text, " ", in.Number(models.Name(field.Name, key)))
					}
				}
			}
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// difference returns the lines of got that are not in want.
func difference(got, want string) string {
	var lines []string
	for line := range strings.Lines(got) {
		if !strings.Contains("\n"+want, "\n"+line) {
			lines = append(lines, strings.TrimSuffix(line, "\n"))
		}
	}
	return strings.Join(lines, "; ")
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantInputError(t *testing.T, err error, want string) {
	t.Helper()
	if !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v\nwant an input error with %q", err, want)
	}
}
