package modelfile

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

// An optimum is NaN when there is none.
func sameOptimum(a, b float64) bool {
	return testenv.Near(a, b, 1e-6) || math.IsNaN(a) && math.IsNaN(b)
}

func optimum(t *testing.T, p *models.Problem) float64 {
	t.Helper()
	x, err := solver.Optimum(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	for _, measure := range p.Measures {
		if measure.Name == p.Objective {
			return measure.Expr.Value(x)
		}
	}
	return 0
}

func save(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, path string) (*models.Problem, error) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Read(filepath.Base(path), data)
}

// peer runs another program in a scratch folder and returns its output. Its exit status is left
// to the output to explain, since HiGHS gives 1 for a warning.
func peer(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = t.TempDir()
	output, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return string(output)
}

func numberIn(t *testing.T, output string, pattern *regexp.Regexp) float64 {
	t.Helper()
	match := pattern.FindStringSubmatch(output)
	if match == nil {
		t.Fatalf("no %v in:\n%s", pattern, output)
	}
	return decimal(match[1])
}

var (
	highsFolder    = filepath.Join(testenv.Root(), ".highs-static")
	highsProgram   = filepath.Join(highsFolder, "bin", "highs")
	highsNoOptimum = regexp.MustCompile(`(?i)status\s*:?\s*(Infeasible|Unbounded|Primal infeasible)`)
	highsObjective = regexp.MustCompile(`(?:Objective value\s*:|Primal bound)\s+(\S+)`)
	glpkObjective  = regexp.MustCompile(`(?s)OPTIMAL\nObjective: +\S* = (\S+)`)
)

func highsOptimum(t *testing.T, path string) float64 {
	t.Helper()
	options := save(t, "options", []byte("mip_rel_gap = 0\nthreads = 1\npresolve = off\n"))
	output := peer(t, highsProgram, "--options_file", options, path)
	if highsNoOptimum.MatchString(output) {
		return math.NaN()
	}
	return numberIn(t, output, highsObjective)
}

func glpkOptimum(t *testing.T, path string) float64 {
	t.Helper()
	flag := map[string]string{LP: "--lp", MPS: "--freemps"}[Format(path)]
	return numberIn(t, peer(t, "glpsol", flag, path, "--output", "/dev/stdout"), glpkObjective)
}

func TestWhatGLPKWrites(t *testing.T) {
	model := save(t, "m.mod", []byte(`set S := {"New York", "a-b"};
		var x{S} >= -2, <= 8.5; var n integer >= 0; var b binary; var f;
		minimize cost: sum{s in S} x[s] - 3 * n + b - f;
		s.t. band: 1.5 <= x["a-b"] - n <= 4;
		s.t. link: f <= 4 * b + x["New York"] / 2;
		end;`))
	withConstant := save(t, "m.mps", []byte("NAME m\n"+afterColumns("RHS\n b r 2 o 5")))
	offset := save(t, "offset.mod", []byte("var x <= 4; maximize gain: 3 * x - 100.5; s.t. least: x >= 1; end;"))
	for _, c := range [][3]string{
		{"--math", offset, "--wlp"},
		{"--math", model, "--wlp"}, {"--math", model, "--wmps"}, {"--math", model, "--wfreemps"}, {"--freemps", withConstant, "--wmps"},
	} {
		path := save(t, "written", nil)
		want := numberIn(t, peer(t, "glpsol", c[0], c[1], c[2], path, "--output", "/dev/stdout"), glpkObjective)
		p, err := load(t, path)
		if err != nil {
			t.Fatal(err)
		}
		if got := optimum(t, p); !sameOptimum(got, want) {
			t.Errorf("%v: got %v, want %v", c, got, want)
		}
	}
}

// refusedInstances are HiGHS's instances that are no sound LP or MILP, with the cause that we give.
var refusedInstances = map[string]string{
	"1448.lp": "Minimize", "garbage.*": "expected", "1449?.lp": "without End", "nan?.mps": "not a number", "warnings.mps": "not in ROWS",
	"primal1.mps": "quadratic", "qcqp.lp": "quadratic", "qjh*": "quadratic", "qp*": "quadratic", "semi-*": "semi-continuous",
}

// misreadInstances are those that HiGHS gets wrong: it drops the constant in "x - 1 >= 2", takes columns
// that are named like sections for sections, and fails on comments at the ends of lines.
var misreadInstances = map[string]string{
	"1451.lp":         "min obj; obj = +1 x; R1: +1 x in 3..+Inf; x int 0..+Inf",
	"comment.mps":     "min COST; COST = -1 C0 -2 C1; R0: +1 C0 +1 C1 in 1..2; R1: -1 C0 -1 C1 in -2..+Inf; R2: -1 C0 -1 C1 in -2..+Inf; C0 in 0..1",
	"silly-names.mps": "min COST; COST = -1 C0 -1 OBJSENSE -1 RANGES -1 RHS -1 C1; R0: -1 C0 -1 OBJSENSE -1 RANGES -1 RHS -1 C1 in -1..+Inf",
}

// TestHiGHSInstances compares our reading of each file with HiGHS's: entry by entry, as HiGHS writes it
// out again in its plainest MPS, and by the optimum that HiGHS finds in the file and in ours.
func TestHiGHSInstances(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(highsFolder, "share", "highs", "instances", "*"))
	if len(paths) == 0 {
		t.Skip("this HiGHS was not built by scripts/get-highs.sh, so its instances are missing")
	}
	for _, path := range paths {
		if Format(path) != "" {
			t.Run(filepath.Base(path), func(t *testing.T) { checkInstance(t, path) })
		}
	}
}

func checkInstance(t *testing.T, path string) {
	ours, err := load(t, path)
	for pattern, cause := range refusedInstances {
		if refused, _ := filepath.Match(pattern, filepath.Base(path)); refused {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Fatalf("got %v, want a refusal for %q", err, cause)
			}
			return
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	if want, misread := misreadInstances[filepath.Base(path)]; misread {
		if got := describe(ours); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		return
	}
	rewritten := save(t, "highs.mps", nil)
	peer(t, highsProgram, "--time_limit", "0", "--write_model_file", rewritten, path)
	theirs, err := load(t, rewritten)
	if err != nil {
		t.Fatal(err)
	}
	compareEntries(t, entriesOf(ours), entriesOf(theirs))

	t.Run("optimum", func(t *testing.T) {
		const quickVariables = 100
		if len(ours.Variables) > quickVariables {
			testenv.Long(t)
		}
		want := highsOptimum(t, path)
		for format := range writers {
			if got := highsOptimum(t, save(t, "ours."+format, written(t, format, ours))); !sameOptimum(got, want) {
				t.Errorf("as %s: the optimum is %v, want %v", format, got, want)
			}
		}
	})
}

// entriesOf lists a problem's numbers by what they mean. Rows go by position, as HiGHS names unnamed ones otherwise.
func entriesOf(p *models.Problem) map[string]float64 {
	entries := map[string]float64{fmt.Sprint("maximize ", p.Maximize): 1}
	add := func(row string, terms []models.Term) {
		for _, term := range terms {
			entries[row+" × "+p.Variables[term.Var].Name] = term.Coef
		}
	}
	for _, v := range p.Variables {
		entries["lower "+v.Name], entries["upper "+v.Name] = v.Lower, v.Upper
		entries[fmt.Sprint("integer ", v.Name, " ", v.Integer)] = 1
	}
	for i, row := range p.Rows {
		name := fmt.Sprint("row ", i)
		entries["lower of "+name], entries["upper of "+name] = row.Lower, row.Upper
		add(name, row.Terms)
	}
	for _, measure := range p.Measures {
		if measure.Name == p.Objective {
			entries["constant"] = measure.Expr.Constant
			add("objective", measure.Expr.Terms)
		}
	}
	return entries
}

func compareEntries(t *testing.T, ours, theirs map[string]float64) {
	t.Helper()
	const writtenDigits = 1e-9 // HiGHS writes ten digits, and drops entries below this size
	for _, entries := range []map[string]float64{ours, theirs} {
		for key := range entries {
			if ours[key] != theirs[key] && (math.IsInf(theirs[key], 0) || !testenv.Near(ours[key], theirs[key], writtenDigits)) {
				t.Fatalf("%s is %v, and %v for HiGHS", key, ours[key], theirs[key])
			}
		}
	}
}

func TestSolverTraps(t *testing.T) {
	for file, want := range map[string]float64{"issue-2204.mps": 6, "issue-2290.mps": -5.0 / 3, "two-variables.lp": 0.1, "two-objective-rows.mps": 10} {
		p, err := load(t, testenv.Shared(t, "cases/solver-traps/"+file))
		if err != nil {
			t.Fatal(err)
		}
		if got := optimum(t, p); !sameOptimum(got, want) {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
	}
}
