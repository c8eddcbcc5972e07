package faults

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// holdingRun starts a run on its own slot, and returns it in the middle of the study.
func (s *scene) holdingRun(flags ...string) *process {
	run := s.run(append([]string{s.somewhere(), "--workers", "1"}, flags...)...)
	run.await("holding")
	return run
}

func TestCoordinatorKilledAndResumed(t *testing.T) {
	onBothBrokers(t, func(s *scene) {
		s.holdingRun("--resume").kill()
		s.run().expectExit(2, "unfinished run")
		if m := s.expectUndisturbed(s.run("--resume", "--workers", "3")); m.Tasks.Reused == 0 || m.Tasks.Solved == 0 {
			s.Errorf("the resumed run's tasks: %+v", m.Tasks)
		}
	})
}

func TestCoordinatorKilledAtEveryStage(t *testing.T) {
	onBothBrokers(t, func(s *scene) {
		for _, stage := range []string{
			".checkpoint/lock", ".checkpoint/study.json", ".checkpoint/staging/results.arrow", "",
			".checkpoint/staging/report.html", ".checkpoint/staging/manifest.json", "results.arrow",
		} {
			run := s.run("--resume")
			if stage == "" {
				time.Sleep(time.Duration(s.random.IntN(300)) * time.Millisecond) // any moment will do
			}
			for run.running() && !exists(filepath.Join(s.out, stage)) {
				time.Sleep(50 * time.Microsecond)
			}
			run.kill()
			if exists(filepath.Join(s.out, "manifest.json")) {
				// The run was quicker than the kill. The folder must be whole, and is then as a
				// kill just before the last rename would have left it.
				tables(s, s.out)
				check(s, os.Remove(filepath.Join(s.out, "manifest.json")))
			}
		}
		s.expectUndisturbed(s.run("--resume"))
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestWorkersOutliveAKilledCoordinator(t *testing.T) {
	s := clusterScene(t)
	run, holder := s.underWay()
	run.kill()
	holder.release()
	s.expectUndisturbed(s.run("--workers", "0", "--resume"))
	holder.expectExit(0)
	s.expectCleanBroker()
}

func TestCtrlCPrintsACommandThatGoesOn(t *testing.T) {
	onBothBrokers(t, func(s *scene) {
		s.out += " it's here"
		run := s.holdingRun()
		s.run("--force").expectExit(2, "in use by another")
		run.signal(syscall.SIGINT)
		command := run.expectExit(130, "interrupted").await(`To go on:\n +(.*)`)
		if m := s.expectUndisturbed(startCommand(s, exec.Command("sh", "-c", command), "ECOSWEEP_NATS="+s.url)); m.Tasks.Reused == 0 {
			s.Errorf("nothing was reused: %+v", m.Tasks)
		}
	})
}

func TestADamagedCheckpointIsSolvedAgain(t *testing.T) {
	s := newScene(t)
	s.holdingRun().kill()
	path := filepath.Join(s.out, ".checkpoint", "journal")
	data, err := os.ReadFile(path)
	check(t, err)
	data[len(data)/4+s.random.IntN(len(data)/4)] ^= 0xff
	check(t, os.WriteFile(path, data[:len(data)-1-s.random.IntN(100)], 0o600))
	s.expectUndisturbed(s.run("--resume"))
}

// A limit on the size of files stands in for a full disk, which only root could set up.
func TestFullDisk(t *testing.T) {
	onBothBrokers(t, func(s *scene) {
		runWithRoom := func(blocks int) {
			script := fmt.Sprintf(`ulimit -f %d && exec "$@"`, blocks)
			command := exec.Command("sh", "-c", script, "sh", program, "run", s.study, "--out", s.out, "--name", "blend", "--resume")
			startCommand(s, command, "ECOSWEEP_NATS="+s.url).expectExit(1, "disk is full", "--resume")
			if exists(filepath.Join(s.out, "manifest.json")) {
				s.Fatal("a failed run left a manifest")
			}
		}
		runWithRoom(0)
		runWithRoom(16 + s.random.IntN(16))
		s.expectUndisturbed(s.run("--resume"))

		// Now every batch is in the checkpoint, and it is a table that does not fit.
		check(s, os.Remove(filepath.Join(s.out, "manifest.json")))
		runWithRoom(16)
		s.expectUndisturbed(s.run("--resume"))
	})
}

// solverOf returns the process that solves for a run with one slot.
func solverOf(t testing.TB, run *process) int {
	needChildLists(t)
	children := run.children()
	if len(children) == 0 {
		t.Fatal("the run has no solver process")
	}
	return children[0]
}

func TestSolverCrashes(t *testing.T) {
	s := newScene(t)
	s.plain = true
	run := s.holdingRun()
	check(t, syscall.Kill(solverOf(t, run), syscall.SIGKILL))
	run.release()
	s.expectUndisturbed(run)
}

func TestSolverHangs(t *testing.T) {
	s := newScene(t)
	s.plain, s.study = true, writeStudy(t, strings.Replace(blendStudy, "60s", "2s", 1))
	run := s.holdingRun()
	check(t, syscall.Kill(solverOf(t, run), syscall.SIGSTOP))
	run.release()
	run.expectExit(0)
	if counts := readManifest(t, s.out).Counts; counts["optimal"] < cases-1 || counts["optimal"]+counts["time_limit"] != cases {
		t.Errorf("the points are %v", counts)
	}
}

func TestAModelThatPanicsCostsRowsNotTheStudy(t *testing.T) {
	s := newScene(t)
	s.run(fmt.Sprintf("%s=%d", panicAt, cases/3+s.random.IntN(cases/3))).expectExit(1, "ended in error")
	if m := readManifest(t, s.out); m.Counts["error"] == 0 || m.Counts["error"]+m.Counts["optimal"] != cases || m.Counts["optimal"] < cases/2 {
		t.Errorf("the points are %v", m.Counts)
	}
}

// Adaptive analyses plan each round from the last, so their replay is the harder one.
func TestEveryAnalysisResumesOnOtherWorkers(t *testing.T) {
	t.Parallel()
	for _, example := range []string{"wio", "pet", "hazwaste", "projects"} {
		t.Run(example, func(t *testing.T) {
			s := clusterScene(t)
			s.study = filepath.Join(testenv.Root(), "examples", example, "study.yaml")
			run, first := s.run("--workers", "0"), s.worker()
			first.await("solved a task")
			time.Sleep(time.Duration(s.random.IntN(50)) * time.Millisecond) // any moment will do
			run.kill()
			first.kill()
			s.worker("--slots", "3")
			s.expectUndisturbed(s.run("--workers", "1", "--resume"))
		})
	}
}
