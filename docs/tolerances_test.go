package docs_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func TestTheTableOfTolerancesHasTheCodesValues(t *testing.T) {
	text := func(name string) string {
		data, err := os.ReadFile(filepath.Join(testenv.Root(), name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	page, constant := text("docs/solver.md"), regexp.MustCompile(`(?m)^\t(\w+) += (\S+)$`)
	for _, file := range []string{"solver/tolerance/tolerance.go", "input/tolerance/tolerance.go", "analysis/tolerance/tolerance.go", "record/tolerances.go", "output/tolerance/tolerance.go"} {
		constants := constant.FindAllStringSubmatch(text("internal/"+file), -1)
		if len(constants) == 0 {
			t.Errorf("%s has no constants", file)
		}
		for _, c := range constants {
			if row := "| `" + c[1] + "` | " + c[2] + " |"; !strings.Contains(page, row) {
				t.Errorf("docs/solver.md lacks the row %s of %s", row, file)
			}
		}
	}
}
