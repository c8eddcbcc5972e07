package faults

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// children lists the solver processes of a process.
func (p *process) children() (pids []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.command.Process.Pid))
	for _, list := range lists {
		data, _ := os.ReadFile(list) // its thread may have ended
		for field := range strings.FieldsSeq(string(data)) {
			pid, _ := strconv.Atoi(field)
			pids = append(pids, pid)
		}
	}
	return pids
}

func needChildLists(t testing.TB) {
	if !exists("/proc/thread-self/children") {
		t.Skip("this system does not list a process's children in /proc")
	}
}

// killChildren acts as the OOM killer on a process's solvers, for as long as it runs.
func (p *process) killChildren() *process {
	needChildLists(p.t)
	var killer sync.WaitGroup
	killer.Go(func() {
		for ; p.running(); time.Sleep(time.Millisecond) {
			for _, pid := range p.children() {
				_ = syscall.Kill(pid, syscall.SIGKILL) // it may have just ended
			}
		}
	})
	p.t.Cleanup(func() { p.kill(); killer.Wait() })
	return p
}

// eventually waits for what no output tells.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened: " + what)
		}
	}
}

func blendCases(count int) string {
	return strings.Replace(blendStudy, strconv.Itoa(cases), strconv.Itoa(count), 1)
}

// besideABusyWorker starts a plain run whose healthy worker holds in its first task, so that
// a sick one gets all the others.
func (s *scene) besideABusyWorker() (run, healthy *process) {
	s.plain, s.study = true, writeStudy(s, blendCases(2000))
	run, healthy = s.run("--workers", "0", "--resume"), s.worker(holdAt+"=2")
	healthy.await("holding")
	return run, healthy
}

func TestAWorkerWhoseSolversAreKilledSpoilsNothingAndWithdraws(t *testing.T) {
	s := clusterScene(t)
	run, healthy := s.besideABusyWorker()
	sick := s.worker("--slots", "3").killChildren()
	run.await(`(?s)(a task failed.*){6}`)
	healthy.release()
	s.expectUndisturbed(run)
	sick.expectExit(1, "withdrawn, as it keeps failing at tasks that other workers solve.*solver process")
	healthy.expectExit(0)
}

func TestAWorkerThatCannotStartItsSolverWithdraws(t *testing.T) {
	if _, err := exec.LookPath("prlimit"); err != nil {
		t.Skip("needs prlimit")
	}
	s := clusterScene(t)
	s.plain = true
	sick := s.worker()
	sick.await("ready for studies")
	check(t, exec.Command("prlimit", "--nofile=3", "--pid", strconv.Itoa(sick.command.Process.Pid)).Run())
	run := s.run("--workers", "0") // even with no other worker there, no point is given up
	sick.expectExit(1, "withdrawn.*too many open files")
	run.await("a worker withdrew.*too many open files")
	s.worker().expectExit(0)
	s.expectUndisturbed(run)
}

func TestResumeSolvesAgainWhatCrashedOnTheOnlyNode(t *testing.T) {
	s := newScene(t)
	s.plain, s.study = true, writeStudy(t, blendCases(4))
	s.run(crashingSolvers+"=1", "--workers", "1").expectExit(1, "ended in error", "solver process")
	s.expectUndisturbed(s.run("--resume"))
	s.run("--resume").expectExit(0, "nothing to do")
}

func TestResumeSolvesAgainWhatRanOutOfTime(t *testing.T) {
	s := newScene(t)
	s.plain, s.study = true, writeStudy(t, strings.Replace(blendCases(20), "60s", "0.001ms", 1))
	s.run().expectExit(0, "time_limit")
	s.study = writeStudy(t, blendCases(20))
	s.expectUndisturbed(s.run("--resume"))
}

func (p *process) residentBytes() int {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.command.Process.Pid))
	check(p.t, err)
	kilobytes, _ := strconv.Atoi(string(regexp.MustCompile(`RssAnon:\s*(\d+)`).FindSubmatch(status)[1]))
	return kilobytes << 10
}

func TestAWorkerGivesItsMemoryBackAfterAStudy(t *testing.T) {
	needChildLists(t)
	s := clusterScene(t)
	s.plain, s.study = true, writeStudy(t, blendCases(3))
	worker := s.start(heavyAt+"=1", holdAt+"=3", "worker", "--slots", "1")
	worker.await("ready for studies")
	before := worker.residentBytes()
	for _, again := range []string{"--resume", "--force"} {
		run := s.run("--workers", "0", again)
		if again == "--resume" {
			worker.await("holding")
			if worker.residentBytes() < before+ballast/2 {
				t.Fatal("the study takes too little memory to tell")
			}
			worker.release()
		}
		s.expectUndisturbed(run)
		eventually(t, "the memory is given back", func() bool {
			return len(worker.children()) == 0 && worker.residentBytes() < before+ballast/2
		})
	}
}
