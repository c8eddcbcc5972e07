package cli

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/models/builtin"
)

const (
	mixModel = "Minimize\n cost: 2 x + 3 y\nSubject To\n need: x + y >= 4\n cap: x <= 3\nEnd\n"
	mixStudy = `model: {kind: file, path: mix.lp}
scenarios:
  design: random
  samples: 3000
  vary:
    "cost[x]": {uniform: [1, 5]}
`
)

// runDesk is a working folder with a small study in it.
type runDesk struct{ *testing.T }

func newRunDesk(t *testing.T) runDesk {
	t.Chdir(t.TempDir())
	d := runDesk{t}
	d.write("mix.lp", mixModel)
	d.write("study.yaml", mixStudy)
	return d
}

func (d runDesk) write(path, text string) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		d.Fatal(err)
	}
}

// expect runs a command line, split at spaces, and checks its status and what it says on standard error.
func (d runDesk) expect(line string, status int, says ...string) {
	d.Helper()
	var stdout, stderr bytes.Buffer
	if got := Execute(d.Context(), strings.Fields(line), &stdout, &stderr, builtin.Kinds()); got != status {
		d.Fatalf("%s: status %d, want %d\n%s", line, got, status, &stderr)
	}
	for _, want := range says {
		if !strings.Contains(stderr.String(), want) {
			d.Errorf("%s: no %q in\n%s", line, want, &stderr)
		}
	}
}

// files maps the names that match a pattern to their contents.
func (d runDesk) files(pattern string) map[string]string {
	paths, _ := filepath.Glob(pattern)
	contents := map[string]string{}
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			contents[filepath.Base(path)] = string(data)
		}
	}
	return contents
}

func (d runDesk) manifest(dir string) *manifest.Manifest {
	m, err := manifest.Read(dir)
	if err != nil {
		d.Fatal(err)
	}
	return m
}

func TestBadUsageExitsWithTwoBeforeAnyWork(t *testing.T) {
	d := newRunDesk(t)
	for line, says := range map[string]string{
		"runn":                                        "Did you mean",
		"completion tcsh":                             "tcsh",
		"run":                                         "run --help",
		"run study.yaml":                              `"out"`,
		"run study.yaml --out=":                       "must name a folder",
		"run study.yaml --out mix.lp":                 "cannot be the output folder",
		"run study.yaml --out o --wrokers 1":          "wrokers",
		"run study.yaml --out o --workers -1":         "--workers",
		"run study.yaml --out o --workers 0":          "--nats",
		"run study.yaml --out o --resume --force":     "choose one",
		"run study.yaml --out o --audit -1":           "--audit",
		"run study.yaml --out o --ack-wait 1ms":       "--ack-wait",
		"run study.yaml --out o --replicas 3":         "--nats",
		"run study.yaml --out o --name ../up":         "letters, digits",
		"run study.yaml --out o --metrics 9090":       "HOST:PORT",
		"run study.yaml --out o --log-level loud":     "--log-level",
		"run study.yaml --out o --set cost[z]=1":      "z",
		"run missing.yaml --out o":                    "missing.yaml",
		"worker":                                      `"nats"`,
		"worker --nats 127.0.0.1:1 --slots 0":         "--slots",
		"worker --nats 127.0.0.1:1 --tls-key k":       "go together",
		"broker":                                      `"store"`,
		"broker --store o --listen 4222":              "HOST:PORT",
		"broker --store o --routes 127.0.0.1:1":       "--server-name",
		"status --nats ftp://127.0.0.1:1":             "nats://HOST:4222",
		"cancel not.a.name --nats nats://127.0.0.1:1": "no study",
	} {
		d.expect(line, exitBadInput, says)
	}
	if _, err := os.Stat("o"); err == nil {
		t.Error("a refused command made its folder")
	}
}

func TestVariablesStandInForFlags(t *testing.T) {
	d := newRunDesk(t)
	t.Setenv("ECOSWEEP_OUT", "from-variable")
	t.Setenv("ECOSWEEP_SET", "rhs[need]=5\ncost[y]=4")
	t.Setenv("ECOSWEEP_WORKERS", "many")
	d.expect("run study.yaml", exitBadInput, "ECOSWEEP_WORKERS")
	d.expect("run study.yaml --workers 1", 0)
	const want = "run study.yaml --out from-variable --set 'rhs[need]=5' --set 'cost[y]=4'"
	if got := d.manifest("from-variable").Command; !strings.HasSuffix(got, want) {
		t.Errorf("the command to reproduce is %s", got)
	}
}

func TestAResultIsReplacedOnlyByForceAndAValidStudy(t *testing.T) {
	d := newRunDesk(t)
	d.write("out/notes.txt", "mine")
	d.write("out/mine.arrow", "mine too")
	d.expect("run study.yaml --out out", 0)
	first := d.files("out/*")
	if first["report.html"] == "" {
		t.Error("there is no report")
	}
	d.expect("run study.yaml --out out", exitBadInput, "--force")
	d.expect("run study.yaml --out out --force --set nonsense=1", exitBadInput, "nonsense")
	d.expect("run study.yaml --out out --resume", 0, "nothing to do")
	if !maps.Equal(d.files("out/*"), first) {
		t.Fatal("the result has changed")
	}

	d.write("study.yaml", mixStudy+"keep: []\n")
	d.expect("run study.yaml --out out --force", 0)
	second := d.files("out/*")
	if _, stale := second["variables.arrow"]; stale || first["variables.arrow"] == "" || d.manifest("out").Tasks.Reused > 0 {
		t.Error("something of the first result is left")
	}
	if second["notes.txt"] != "mine" || second["mine.arrow"] != "mine too" {
		t.Error("the user's own files are gone")
	}

	d.write("site/manifest.json", `{"name": "a web page"}`)
	d.expect("run study.yaml --out site --force", exitBadInput, "did not write")
	d.write("loose/results.arrow", "from elsewhere")
	d.expect("run study.yaml --out loose --resume", exitBadInput, "--force")
}

func TestResumeSaysWhatChanged(t *testing.T) {
	d := newRunDesk(t)
	d.expect("run study.yaml --out out --resume", 0)
	first := d.files("out/*")
	d.expect("run study.yaml --out out --resume --set rhs[need]=5", exitBadInput, "has changed", "rhs[need]")
	d.write("mix.lp", strings.Replace(mixModel, "3 y", "4 y", 1))
	d.expect("run study.yaml --out out --resume", exitBadInput, "has changed", "mix.lp")
	if !maps.Equal(d.files("out/*"), first) {
		t.Error("a refused resume changed the result")
	}

	d.write("mix.lp", mixModel)
	d.write("study.yaml", strings.Replace(mixStudy, "3000", "4000", 1))
	t.Cleanup(func() { version.Release = "" })
	version.Release = "99.0.0"
	d.expect("run study.yaml --out out --resume", 0, "more than one build", "99.0.0")
}

func TestResumeMendsAFinishedFolder(t *testing.T) {
	d := newRunDesk(t)
	d.expect("run study.yaml --out out", 0)
	want := d.files("out/*.arrow")
	d.write("out/results.arrow", "damaged")
	d.expect("run study.yaml --out out --resume", 0)
	if tasks := d.manifest("out").Tasks; tasks.Solved > 0 || !maps.Equal(d.files("out/*.arrow"), want) {
		t.Errorf("the tables differ, or were solved again: %+v", tasks)
	}
	if err := os.RemoveAll("out/.checkpoint"); err != nil {
		t.Fatal(err)
	}
	d.expect("run study.yaml --out out --resume", 0, "nothing to do")
}

func TestRaisingSamplesOrDrawsReusesTheWork(t *testing.T) {
	weights := "model: {kind: file, path: mix.lp}\nanalysis: {kind: weights, terms: [x, y], draws: 3000}\n"
	for name, c := range map[string]struct{ study, few, more string }{
		"samples": {mixStudy, "3000", "5000"},
		"draws":   {weights, "300000", "500000"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newRunDesk(t)
			d.write("study.yaml", strings.Replace(c.study, "3000", c.few, 1))
			d.expect("run study.yaml --out extended", 0)
			d.write("study.yaml", strings.Replace(c.study, "3000", c.more, 1))
			d.expect("run study.yaml --out extended --resume", 0)
			d.expect("run study.yaml --out fresh", 0)
			if extended, fresh := d.manifest("extended").Tasks, d.manifest("fresh").Tasks; extended.Reused == 0 || extended.Solved >= fresh.Solved {
				t.Errorf("extended: %+v; fresh: %+v", extended, fresh)
			}
			if !maps.Equal(d.files("extended/*.arrow"), d.files("fresh/*.arrow")) {
				t.Error("the extended tables differ from fresh ones")
			}
		})
	}
}
