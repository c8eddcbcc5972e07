package spreadsheet_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

var tables = []string{"routes", "capacities", "source_reduction"}

func folder(t *testing.T, names ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range names {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("a,b\n1,2\n"), 0o600))
	}
	return dir
}

func TestCollectTakesOnlyWhatMatters(t *testing.T) {
	for _, c := range []struct{ present, want []string }{
		{[]string{"Routes.TSV", "routes_old.csv", "routes.xlsx", "._routes.csv", "study.yaml", "results.csv"}, []string{"Routes.TSV"}},
		{[]string{"Source Reduction.txt", "notes.txt", "README"}, []string{"Source Reduction.txt"}},
		{[]string{"tables.xlsx", "~$tables.xlsx", "study.yaml"}, []string{"tables.xlsx"}},
	} {
		files, err := spreadsheet.Collect(folder(t, c.present...), tables)
		check(t, err)
		if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, c.want) {
			t.Errorf("of %q got %q, want %q", c.present, got, c.want)
		}
	}
}

func TestUnreadNamesOtherTablesInTheFolder(t *testing.T) {
	dir := folder(t, "routes.csv", "limits.csv", "sources.csv", "scenarios.csv", "study.yaml")
	files, err := spreadsheet.Collect(dir, tables)
	check(t, err)
	got := spreadsheet.Unread(dir, files, filepath.Join(dir, "scenarios.csv"))
	if want := dir + ": these files are not tables of the model, and are not read: limits.csv"; !slices.Equal(got, []string{want}) {
		t.Errorf("got %q", got)
	}
}

func TestAMisnamedOptionalTableIsAnError(t *testing.T) {
	for name, want := range map[string]string{
		"capacites.csv": `did you mean "capacities.csv"?`, "Capacity.csv": "did you mean", "capacities (1).csv": "did you mean",
		"Model - capacities.tsv": "did you mean", "capacities.csv.txt": "did you mean", "source_reductoin.csv": `"source_reduction.csv"`,
		"capacities.xlsx": "save this one as capacities.csv", "capacities.cvs": "save this one", "capacities": "save this one",
		"ROUTES.tsv": `both "ROUTES.tsv" and "routes.csv" are the table "routes"`,
	} {
		files, err := spreadsheet.Collect(folder(t, "routes.csv", name), tables)
		check(t, err)
		opened, err := spreadsheet.Open("tables", files, spreadsheet.Options{}, tables)
		check(t, err)
		for _, optional := range tables {
			if _, err = opened.Read(optional, true, nil); err != nil {
				break
			}
		}
		wantInputError(t, err, name, want)
	}
}

func TestCollectRefusesBadPaths(t *testing.T) {
	dir := folder(t, "routes.csv", "old.xls")
	check(t, os.Truncate(filepath.Join(dir, "routes.csv"), spreadsheet.MaxBytes+1<<20))
	for name, want := range map[string]string{
		".": "routes.csv: the file has 257 MiB, and the limit is 256 MiB", "absent": "no such file", "old.xls": "or one .xlsx workbook",
	} {
		_, err := spreadsheet.Collect(filepath.Join(dir, name), tables)
		wantInputError(t, err, want)
	}
	_, err := spreadsheet.ReadFile(dir)
	wantInputError(t, err, "not an ordinary file")
}
