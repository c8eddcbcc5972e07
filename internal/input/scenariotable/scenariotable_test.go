package scenariotable_test

import (
	"os"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/scenariotable"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

func TestTotalsAreNoScenarios(t *testing.T) {
	const dropped = "is the sum of the others, and is not read"
	for _, c := range []struct{ file, gas, warning string }{
		{"label,gas,coal/cheap,30,10/dear,70,25/Total,100,35", "30 70", `s.csv:4: the row "Total" ` + dropped},
		{"gas,coal,label/30,10,cheap/70,25,dear/100,35,TOTAL:", "30 70", dropped},
		{"scenario,gas,coal/1,30,10/2,70,25/Grand Total,100,", "30 70", dropped},
		{"scenario,label,gas/7,a,30/8,b,70/9,Sum of all cases,100", "30 70", dropped},
		{"gas,coal/30,10/70,25/Total,35", "30 70", dropped},
		{"label,gas,coal/Total,100,35/cheap,30,10/dear,70,25", "30 70", dropped},
		{"label,gas,coal/cheap,30,10/dear,70,25/Summe,100,17.5", "30 70", dropped},
		{"label,gas,coal/cheap,30,10/dear,70,25/,100,35", "30 70", dropped},
		{"label,gas/a,1/b,2/Subtotal,3/c,4/d,5/Subtotal,9/Total,12", "1 2 4 5", dropped},
		{"label,gas/a,1/b,2/Subtotal,3/Total,6", "1 2", dropped},
		{"label,gas,coal/cheap,30,10/dear,70,25/Total,100,99", "30 70 100", "is not the sum of the others"},
		{"gas,coal/1,5/2,6/4,7/7,18", "1 2 4 7", "remove it if it is a total"},
		{"label,gas/low,30/high,70/mean,50", "30 70 50", ""},
		{"label,gas/low,30/high,70/total ban,50", "30 70 50", ""},
		{"label,gas/low,30/high,70/both,100", "30 70 100", ""},
		{"gas/1/2/3", "1 2 3", ""},
	} {
		table, err := scenariotable.Read("s.csv", []byte(strings.ReplaceAll(c.file, "/", "\n")), spreadsheet.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		var gas []string
		for row := range table.Len() {
			gas = append(gas, table.Inputs[0].At(row).String())
		}
		warnings := strings.Join(table.Warnings, "\n")
		if strings.Join(gas, " ") != c.gas || !strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%s: got %v and the warnings %q", c.file, gas, warnings)
		}
		if table.Labels != nil && len(table.Labels) != table.Len() {
			t.Errorf("%s: got the labels %q", c.file, table.Labels)
		}
	}
}

func TestAParquetTableHasLabelsAndRows(t *testing.T) {
	data, err := os.ReadFile("../columnar/testdata/pandas.parquet")
	if err != nil {
		t.Fatal(err)
	}
	table, err := scenariotable.Read("s.parquet", data, spreadsheet.Options{}, []string{"Price"})
	if err != nil {
		t.Fatal(err)
	}
	if len(table.Inputs) != 7 || table.Inputs[1].Name != "Price" || table.Labels[2] != "Zürich" || table.Place(1).String() != "s.parquet: row 2" {
		t.Errorf("got %+v", table)
	}
}
