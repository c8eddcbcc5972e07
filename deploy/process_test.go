package deploy

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	studyFolder = "kubernetes/base/study"
	// endless is a number of samples that takes far longer than any test.
	endless = 10_000_000
)

var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-C", "..", "-o", "bin/test/ecosweep", "./cmd/ecosweep").CombinedOutput()
})

func binary(t *testing.T) string {
	t.Helper()
	if output, err := build(); err != nil {
		t.Fatalf("building ecosweep: %v\n%s", err, output)
	}
	return absolute(t, "../bin/test/ecosweep")
}

func absolute(t *testing.T, relative string) string {
	t.Helper()
	path, err := filepath.Abs(relative)
	check(t, err)
	return path
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newHost returns a loopback address of its own for a container, whose ports then need no change.
func newHost(t *testing.T) string {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux answers on every loopback address")
	}
	return fmt.Sprintf("127.%d.%d.%d", 1+rand.IntN(254), rand.IntN(256), 1+rand.IntN(254))
}

// process is a running program. Its output is shown if the test fails.
type process struct {
	*exec.Cmd
	logFile string
	// wait may be called by several goroutines.
	wait func() error
}

func start(t *testing.T, env []string, program string, args ...string) process {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	check(t, err)
	command := exec.CommandContext(t.Context(), program, args...)
	p := process{command, log.Name(), sync.OnceValue(command.Wait)}
	p.Env, p.Dir, p.Stdout, p.Stderr = append([]string{}, env...), t.TempDir(), log, log
	p.Cancel = func() error { return p.Process.Signal(syscall.SIGTERM) }
	p.WaitDelay = time.Minute
	check(t, p.Start())
	t.Cleanup(func() {
		_ = p.wait() // it was stopped
		if t.Failed() {
			t.Logf("%v:\n%s", p.Args, p.log(t))
		}
		check(t, log.Close())
	})
	return p
}

// startContainer runs ecosweep with a container's arguments and variables and no others. Each
// pair in places is a path or host in the container, and its stand-in here.
func startContainer(t *testing.T, args []string, env map[string]string, places ...string) process {
	t.Helper()
	local := strings.NewReplacer(places...)
	var localArgs, localEnv []string
	for _, arg := range args {
		localArgs = append(localArgs, local.Replace(arg))
	}
	for name, value := range env {
		localEnv = append(localEnv, name+"="+local.Replace(value))
	}
	for _, text := range append(localEnv, localArgs...) {
		if strings.Contains(text, "nats://") && !strings.Contains(text, "nats://127.") {
			t.Fatalf("%s names no service of this deployment", text)
		}
	}
	return start(t, localEnv, binary(t), localArgs...)
}

func (p process) log(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile(p.logFile)
	check(t, err)
	return string(text)
}

func (p process) status() int {
	_ = p.wait() // the status says it all
	return p.ProcessState.ExitCode()
}

func (p process) wantStatus(t *testing.T, want int) {
	t.Helper()
	if got := p.status(); got != want {
		t.Fatalf("%v ended with status %d, want %d", p.Args, got, want)
	}
}

// await polls another process, which offers no signal to wait on.
func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	const patience = 2 * time.Minute
	for tick, timeout := time.Tick(20*time.Millisecond), time.After(patience); !done(); {
		select {
		case <-tick:
		case <-timeout:
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// direct ignores any proxy that the environment names.
var direct = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}

// get returns a page, or nil unless the answer is 200.
func get(url string) []byte {
	response, err := direct.Get(url)
	if err != nil {
		return nil
	}
	defer func() { _ = response.Body.Close() }()
	page, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		return nil
	}
	return page
}

func copyOfStudy(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(studyFolder)))
	return dir
}

// lengthen gives a copy of the study so many samples.
func lengthen(t *testing.T, folder string, samples int) {
	t.Helper()
	path := filepath.Join(folder, "study.yaml")
	text, err := os.ReadFile(path)
	check(t, err)
	check(t, os.WriteFile(path, bytes.Replace(text, []byte("samples: 200"), fmt.Append(nil, "samples: ", samples), 1), 0o600))
}

// wantTablesOfALocalRun compares an output folder with that of a plain `ecosweep run`.
func wantTablesOfALocalRun(t *testing.T, out string) {
	t.Helper()
	dir := copyOfStudy(t)
	start(t, nil, binary(t), "run", filepath.Join(dir, "study.yaml"), "--out", filepath.Join(dir, "out")).wantStatus(t, 0)
	tables, err := filepath.Glob(filepath.Join(dir, "out", "*.arrow"))
	if err != nil || len(tables) == 0 {
		t.Fatalf("the local run wrote no tables: %v", err)
	}
	for _, table := range tables {
		want, err := os.ReadFile(table)
		check(t, err)
		got, err := os.ReadFile(filepath.Join(out, filepath.Base(table)))
		check(t, err)
		if !bytes.Equal(got, want) {
			t.Errorf("%s differs from that of a local run", filepath.Base(table))
		}
	}
}

func (p process) awaitLog(t *testing.T, text string) {
	t.Helper()
	await(t, "a log to say "+text, func() bool { return strings.Contains(p.log(t), text) })
}

// needLong skips a test that is slow and needs these programs, unless it is wanted and they are there.
func needLong(t *testing.T, programs ...string) {
	t.Helper()
	if os.Getenv("ECOSWEEP_LONG") == "" {
		t.Skip("a long test: run it with `make test-long`")
	}
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}
