package faults

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// wideScene has a model file of about that size, whose solution uses every variable and so is
// about half as large.
func wideScene(t *testing.T, megabytes int) (s *scene, variables int64) {
	s = clusterScene(t)
	var costs, bounds bytes.Buffer
	for ; costs.Len()+bounds.Len() < megabytes<<20; variables++ {
		name := fmt.Sprintf("shipment_%016x%016x%016x_%d", s.random.Uint64(), s.random.Uint64(), s.random.Uint64(), variables)
		fmt.Fprintf(&costs, " + %.6f %s\n", 1+s.random.Float64(), name)
		fmt.Fprintf(&bounds, " %s <= %.12f\n", name, 1+s.random.Float64())
	}
	s.study = writeStudy(t, fmt.Sprintf("# %d variables\nmodel: {kind: file, path: wide.lp}\n", variables))
	model := fmt.Appendf(nil, "Maximize\n value:\n%s\nSubject To\n spare: slack <= 1\nBounds\n%s\nEnd\n", &costs, &bounds)
	check(t, os.WriteFile(filepath.Join(filepath.Dir(s.study), "wide.lp"), model, 0o600))
	return s, variables
}

func testWideModel(t *testing.T, megabytes int) {
	s, variables := wideScene(t, megabytes)
	s.worker()
	m := s.expectUndisturbed(s.run("--workers", "0"))
	const messageLimit = 1 << 20
	journal, err := os.Stat(filepath.Join(s.out, ".checkpoint", "journal"))
	check(t, err)
	if rows := m.Tables["variables"].Rows; rows != variables || journal.Size()/m.Tasks.Solved <= messageLimit {
		t.Errorf("%d of %d variables came back, in %d tasks of %d bytes in all", rows, variables, m.Tasks.Solved, journal.Size())
	}
}

func TestASolutionLargerThanAMessage(t *testing.T) { testWideModel(t, 8) }

func TestAModelOfFiftyMegabytes(t *testing.T) {
	testenv.Long(t)
	testWideModel(t, 50)
}

// BenchmarkPoints measures a coordinator with no slots of its own, fed by one worker.
func BenchmarkPoints(b *testing.B) {
	const model = "Minimize\n cost: 2 x + 3 y\nSubject To\n need: x + y >= 4\n cap: x <= 3\nEnd\n"
	for _, study := range []struct{ name, text string }{
		{"draws", "analysis: {kind: weights, terms: [x, y], draws: %d}"},
		{"scenarios", `scenarios: {design: random, samples: %d, vary: {"rhs[need]": {uniform: [1, 5]}}}`},
	} {
		for _, millions := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s=%dM", study.name, millions), func(b *testing.B) {
				path := writeStudy(b, "model: {kind: file, path: mix.lp}\n"+fmt.Sprintf(study.text, millions*1e6))
				check(b, os.WriteFile(filepath.Join(filepath.Dir(path), "mix.lp"), []byte(model), 0o600))
				url := start(b, "broker", "--listen", "127.0.0.1:0", "--store", b.TempDir()).await(`listening on (\S+)\n`)
				start(b, "worker", "--nats", url).await("ready for studies")
				for b.Loop() {
					run := start(b, "run", path, "--out", b.TempDir(), "--nats", url, "--workers", "0")
					<-run.exited
					reportUsage(b, run.expectExit(0).command.ProcessState)
				}
			})
		}
	}
}

func reportUsage(b *testing.B, state *os.ProcessState) {
	usage, _ := state.SysUsage().(*syscall.Rusage)
	megabytes := float64(usage.Maxrss) / 1e6
	if runtime.GOOS != "darwin" {
		megabytes *= 1024 // elsewhere it is in KiB
	}
	b.ReportMetric(megabytes, "coordinator-MB")
	b.ReportMetric((state.UserTime() + state.SystemTime()).Seconds(), "coordinator-cpu-s")
}
