package ecosweep_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/ecosweep/ecosweep"

// anyone may import these.
const leaves = "internal/inputerr internal/splitmix internal/version"

// mayImport lists what each group of packages may import besides itself and the leaves. A name stands
// for a folder and all below it, or with a final $ for that package alone. A package belongs to the
// longest name that covers it.
var mayImport = map[string]string{
	"models":            "internal/input/modelfile",
	"proto":             "",
	"internal/solver":   "models$",
	"internal/input":    "models$ internal/solver",
	"internal/output":   "internal/input/design internal/input/spreadsheet internal/input/modeldata internal/input/studyfile internal/input/expr",
	"internal/record":   "proto internal/analysis/pareto internal/analysis/weightspace internal/input/spreadsheet internal/output/frame internal/output/manifest",
	"internal/analysis": "models$ proto internal/input internal/solver internal/record internal/output/frame internal/output/manifest",
	"sweep":             "models$ proto internal/input internal/solver internal/record internal/output internal/analysis$ internal/analysis/kinds internal/analysis/tolerance internal/analysis/tour",

	"internal/cluster":        "proto internal/output/manifest",
	"coordinator":             "sweep proto models$ internal/cluster internal/solver$ internal/output",
	"worker":                  "sweep proto internal/cluster internal/solver$",
	"internal/cluster/launch": "sweep proto coordinator worker internal/cluster internal/output",
	"internal/cli":            "sweep proto coordinator worker examples models internal/cluster internal/input internal/output internal/solver internal/analysis/kinds",
	"internal/inputerr":       "",
	"internal/splitmix":       "",
	"internal/version":        "",
}

func covers(name, path string) bool {
	if exact, ok := strings.CutSuffix(name, "$"); ok {
		return path == exact
	}
	return path == name || strings.HasPrefix(path, name+"/")
}

func groupOf(path string) (group string) {
	for name := range mayImport {
		if covers(name, path) && len(name) > len(group) {
			group = name
		}
	}
	return group
}

// refusal says why one package may not import another, or "".
func refusal(from, to string) string {
	group := groupOf(from)
	switch {
	case covers("internal/testkit", from) || covers("bench", from):
		return ""
	case covers("internal/testkit", to):
		return "only tests and benchmarks may"
	case group == "" && covers("internal", from):
		return "the importer is in no group of mayImport"
	case group == "" || covers(group, to):
		return ""
	case slices.ContainsFunc(strings.Fields(leaves+" "+mayImport[group]), func(name string) bool { return covers(name, to) }):
		return ""
	}
	return "the group " + group + " may import only: " + mayImport[group]
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module+"/")
		for _, path := range paths[1:] {
			if to, ours := strings.CutPrefix(path, module+"/"); ours && refusal(from, to) != "" {
				t.Errorf("%s imports %s: %s", from, to, refusal(from, to))
			}
		}
	}
}

func TestImportsAgainstTheFlowAreRefused(t *testing.T) {
	for _, pair := range [][2]string{
		{"sweep", "internal/analysis/bilevel"}, {"coordinator", "internal/analysis"}, {"internal/output/report", "internal/analysis/weights"},
		{"models/wio", "sweep"}, {"internal/solver/lp", "internal/input/design"}, {"internal/analysis/solve", "internal/cluster/broker"},
		{"internal/cluster/broker", "worker"}, {"internal/new", "models"}, {"internal/cli", "internal/testkit/testenv"},
	} {
		if refusal(pair[0], pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
