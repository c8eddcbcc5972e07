package faults

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
)

func clusterScene(t *testing.T) *scene {
	s := newScene(t)
	s.startBroker(freeAddress(t), t.TempDir())
	return s
}

func TestWorkerKilled(t *testing.T) {
	s := clusterScene(t)
	run, holder := s.underWay()
	holder.kill()
	s.worker().expectExit(0)
	s.expectUndisturbed(run)
	s.expectCleanBroker()
}

func TestWorkerFrozenAndThawed(t *testing.T) {
	s := clusterScene(t)
	run, frozen := s.underWay("--metrics", "127.0.0.1:0")
	frozen.signal(syscall.SIGSTOP)
	// The second worker holds near the end, so that the thawed one's late result meets a live run.
	second := s.worker(holdAt+"="+strconv.Itoa(cases-1), "--slots", "2")
	second.await("holding")
	s.awaitMetric(run, "ecosweep_tasks_open 1")
	frozen.release()
	frozen.signal(syscall.SIGCONT)
	s.awaitMetric(run, "ecosweep_results_duplicate_total [1-9]")
	second.release()
	s.expectUndisturbed(run)
	frozen.expectExit(0)
}

func TestWorkerCutOffAndBack(t *testing.T) {
	s := clusterScene(t)
	network := startProxy(t, s.url, nil)
	run, holder := s.run("--workers", "0", "--metrics", "127.0.0.1:0"), s.worker(s.somewhere(), "--nats", network.url)
	holder.await("holding")
	network.setDown(true)
	holder.await("lost the broker")
	holder.release()
	s.awaitMetric(run, "ecosweep_workers 0")
	network.setDown(false)
	s.expectUndisturbed(run)
	holder.expectExit(0, "reconnected")
}

func TestCoordinatorCutOffAndBack(t *testing.T) {
	s := clusterScene(t)
	network := startProxy(t, s.url, nil)
	run, holder := s.underWay("--nats", network.url)
	network.setDown(true)
	run.await("lost the broker")
	holder.release()
	s.start("status").expectExit(0, `blend +interrupted`)
	network.setDown(false)
	s.expectUndisturbed(run)
}

func TestWorkersJoinAndLeave(t *testing.T) {
	s := clusterScene(t)
	// With this ack wait, the study can only end if each leaver hands its task back.
	run := s.run("--workers", "0", "--ack-wait", "1h")
	run.await("waiting for workers")
	for i, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGTERM} {
		leaver := s.worker(holdAt + "=" + strconv.Itoa((i+1)*cases/4+s.random.IntN(cases/10)))
		leaver.await("holding")
		leaver.signal(signal)
		leaver.expectExit(128+int(signal), "handed a task back")
	}
	s.worker()
	s.worker("--slots", "3")
	if m := s.expectUndisturbed(run); m.Tasks.Retried != 0 {
		t.Errorf("leaving counted as a failure: %+v", m.Tasks)
	}
}

func TestResultsDeliveredTwiceOrCorrupt(t *testing.T) {
	s := clusterScene(t)
	var results atomic.Int64
	network := startProxy(t, s.url, func(subject string, payload []byte) [][]byte {
		if !strings.Contains(subject, ".result.") {
			return [][]byte{payload}
		}
		if results.Add(1)%3 != 1 {
			return [][]byte{payload, payload}
		}
		damaged := bytes.Clone(payload)
		damaged[s.random.IntN(len(damaged))] ^= 1 << s.random.IntN(8)
		return [][]byte{damaged}
	})
	run := s.run("--workers", "0")
	s.worker("--nats", network.url)
	s.expectUndisturbed(run)
	run.await("arrived damaged")
}

func TestASolveLongerThanTheAckWaitIsNotRunTwice(t *testing.T) {
	s := clusterScene(t)
	const ackWait, signsPerAckWait = 4 * time.Second, 4
	run, holder := s.underWay("--ack-wait", ackWait.String())
	acks, err := s.jetStream().Conn().SubscribeSync("$JS.ACK.>")
	check(t, err)
	s.worker() // it would take the task and finish the study, given the chance
	for signs := 0; signs < 2*signsPerAckWait; {
		var ack *nats.Msg
		if ack, err = acks.NextMsg(patience); err != nil {
			t.Fatal(err)
		} else if string(ack.Data) == "+WPI" {
			signs++
		}
	}
	if !run.running() {
		t.Fatal("the study ended while one of its tasks was still being solved")
	}
	holder.release()
	s.expectUndisturbed(run)
}

func TestWorkersDeclineWhatTheyCannotServe(t *testing.T) {
	s := clusterScene(t)
	run := s.run("--workers", "0")
	s.worker(asVersion+"=0.0.9").expectExit(2, `incompatible version.*0\.0\.9`)
	run.await(`declined.*0\.0\.9`)
	s.workerOfAnotherBuild().expectExit(2, `incompatible version.*0\.1\.0-dev\+`)
	general := s.start(noModel+"=1", "worker")
	general.await(`declined.*blend.*same program`)
	run.await(`declined.*same program`)
	s.worker()
	s.expectUndisturbed(run)
	if !general.running() {
		t.Error("a worker for any study ended over one that it declined")
	}
}

// workerOfAnotherBuild starts a program that has this one's version number and other content.
func (s *scene) workerOfAnotherBuild() *process {
	content, err := os.ReadFile(program)
	check(s, err)
	other := filepath.Join(s.TempDir(), "other")
	syscall.ForkLock.RLock() // a child that inherited the open file would keep it from being run
	err = os.WriteFile(other, append(content, 0), 0o700)
	syscall.ForkLock.RUnlock()
	check(s, err)
	return startCommand(s, exec.Command(other, "worker", "--nats", s.url, "--study", "blend"))
}

func TestIdleWorkersExit(t *testing.T) {
	s := clusterScene(t)
	s.start("worker", "--idle-exit", "1ms").expectExit(0, "nothing to do")
	s.worker("--idle-exit", "1ms").expectExit(0, "nothing to do")

	run, holder := s.underWay()
	bystander := s.worker(holdAt+"="+strconv.Itoa(cases-1), "--idle-exit", "3s")
	bystander.await("serving the study")
	run.signal(syscall.SIGTERM)
	run.expectExit(143)
	bystander.expectExit(1, "unfinished")

	holder.release()
	s.expectUndisturbed(s.run("--workers", "0", "--resume"))
	holder.expectExit(0)
}

func TestAWorkerThatMissedTheEndStillExits(t *testing.T) {
	s := clusterScene(t)
	network := startProxy(t, s.url, nil)
	run, absent := s.run("--workers", "0"), s.worker(s.somewhere(), "--nats", network.url)
	absent.await("holding")
	network.setDown(true)
	s.worker()
	s.expectUndisturbed(run)
	network.setDown(false)
	absent.expectExit(0, "gone from the broker")
}

func TestAWorkerTouchesNoPathThatAStudyNames(t *testing.T) {
	s := clusterScene(t)
	model := filepath.Join(t.TempDir(), "model.lp")
	check(t, os.WriteFile(model, []byte("Minimize\n cost: x\nSubject To\n need: x >= 4\nEnd\n"), 0o600))
	s.study = writeStudy(t, fmt.Sprintf("model: {kind: file, path: %q}\n", model))
	s.undisturbedTables()
	run := s.run("--workers", "0")
	run.await("waiting for workers")
	check(t, os.Remove(model))

	home := t.TempDir()
	command := exec.Command(program, "worker", "--nats", s.url, "--study", "blend")
	command.Dir = home
	startCommand(t, command, "HOME="+home, "TMPDIR="+home).expectExit(0)
	s.expectUndisturbed(run)
	if files, err := os.ReadDir(home); err != nil || len(files) > 0 {
		t.Errorf("the worker left %v; error %v", files, err)
	}
}
