package ecosweep_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/ecosweep/ecosweep"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func haulageConfig(t *testing.T) ecosweep.Config {
	return ecosweep.Config{Study: "testdata/haulage/study.yaml", Out: t.TempDir(), Kinds: []*models.Kind{haulage}}
}

func TestRunRefusesABadConfig(t *testing.T) {
	for want, spoil := range map[string]func(*ecosweep.Config){
		"Out":        func(c *ecosweep.Config) { c.Out = "" },
		"Broker.URL": func(c *ecosweep.Config) { c.Workers = ecosweep.RemoteOnly },
		"choose one": func(c *ecosweep.Config) { c.Resume, c.Force = true, true },
		"negative":   func(c *ecosweep.Config) { c.WorkerTimeout = -time.Second },
		"haulage":    func(c *ecosweep.Config) { c.Kinds = nil },
		"tonage":     func(c *ecosweep.Config) { c.Set = []string{"tonage=1"} },
	} {
		config := haulageConfig(t)
		spoil(&config)
		if _, err := ecosweep.Run(t.Context(), config); !ecosweep.IsInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
	for want, kind := range map[string]*models.Kind{
		"no name": nil, "one of Build and Read": {Name: "empty"}, "two kinds": {Name: "pet", Build: haulage.Build},
	} {
		config := haulageConfig(t)
		config.Kinds = append(config.Kinds, kind)
		if _, err := ecosweep.Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestACancelledRunCanBeResumed(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := haulageConfig(t)
	config.Progress = func(int64, int64) { cancel() }
	if _, err := ecosweep.Run(ctx, config); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	config.Resume = true
	result, err := ecosweep.Run(t.Context(), config)
	if err != nil || result.Points != 3 || result.Counts["optimal"] != 2 {
		t.Fatalf("got %+v and error %v", result, err)
	}
}

func TestAProgramInAnotherModule(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/haulage")); err != nil {
		t.Fatal(err)
	}
	run := func(words ...string) string {
		command := exec.Command(words[0], words[1:]...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOWORK=off")
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", words, err, output)
		}
		return string(output)
	}
	// Our own requirements keep the build to modules that are already downloaded.
	const module = "github.com/ecosweep/ecosweep"
	run("cp", filepath.Join(testenv.Root(), "go.mod"), filepath.Join(testenv.Root(), "go.sum"), ".")
	run("go", "mod", "edit", "-module=example.com/haulage", "-require="+module+"@v0.0.0", fmt.Sprintf("-replace=%s=%s", module, testenv.Root()))
	run("go", "build", "-o", "haulage", ".")
	run("./haulage", "run", "study.yaml", "--out", "out", "--set", "sites[landfill].fee=60")
	if table := run("./haulage", "export", "out", "results"); !strings.Contains(table, ",optimal,5000,") {
		t.Errorf("150 t should cost 100 × 20 + 50 × 60:\n%s", table)
	}
}
