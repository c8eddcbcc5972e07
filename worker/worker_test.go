package worker

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go"
	"go.uber.org/goleak"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

// The solving of tasks is tested together with the coordinator, in its package.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// runHearing runs a worker for the study "ours" that hears these announcements, until it stops by itself.
func runHearing(t *testing.T, open func() error, announcements ...*proto.Announcement) error {
	log := hclog.NewNullLogger()
	conn, err := broker.Embed(t.TempDir(), log)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if _, err := conn.Subscribe(proto.RollCallSubject, func(*nats.Msg) {
		_ = conn.Publish(proto.AnnounceSubject, []byte("\xff is no announcement"))
		for _, news := range announcements {
			conn.Send(proto.AnnounceSubject, news)
		}
	}); err != nil {
		t.Fatal(err)
	}
	return Run(t.Context(), conn, Config{
		Slots: 1, Study: "ours", Build: ThisBuild(), Log: log,
		Open: func(context.Context, func() ([]byte, error)) (Solve, error) { return nil, open() },
	})
}

func running(study, run string, build *proto.Build) *proto.Announcement {
	return &proto.Announcement{Study: study, Run: run, Build: build, State: proto.State_STATE_RUNNING}
}

func TestAWorkerSaysWhyItDeclines(t *testing.T) {
	ours := ThisBuild()
	for want, build := range map[string]*proto.Build{
		"protocol 99":    {Protocol: 99, Tool: ours.GetTool(), Solver: ours.GetSolver()},
		"ecosweep 9.9.9": {Protocol: proto.Protocol, Tool: "9.9.9", Solver: ours.GetSolver()},
		"HiGHS 9.9.9":    {Protocol: proto.Protocol, Tool: ours.GetTool(), Solver: "9.9.9"},
		"built for vax":  {Protocol: proto.Protocol, Tool: ours.GetTool(), Solver: ours.GetSolver(), Architecture: "vax"},
		"unreadable":     ours,
	} {
		err := runHearing(t, func() error { panic("unreadable") }, running("ours", "1", build))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyTheEndOfItsOwnRunStopsAWorker(t *testing.T) {
	ended := func(study, run string, state proto.State) *proto.Announcement {
		return &proto.Announcement{Study: study, Run: run, State: state}
	}
	opens := func() error { return nil }
	err := runHearing(t, opens,
		ended("theirs", "1", proto.State_STATE_FINISHED),
		running("ours", "2", ThisBuild()), ended("ours", "1", proto.State_STATE_CANCELLED),
		ended("ours", "2", proto.State_STATE_INTERRUPTED),
		running("ours", "3", nil))
	if err == nil || !strings.Contains(err.Error(), "incompatible") {
		t.Errorf("the worker did not hear the last run: %v", err)
	}
	if err := runHearing(t, opens, running("ours", "1", ThisBuild()), ended("ours", "1", proto.State_STATE_FINISHED)); err != nil {
		t.Error(err)
	}
}

func TestCodeThatHeedsNoContextDoesNotHoldAWorkerUp(t *testing.T) {
	stuck, reason := make(chan struct{}), errors.New("told to stop")
	defer close(stuck)
	ctx, stop := context.WithCancelCause(t.Context())
	if _, err := unlessEnded(ctx, func() (struct{}, error) { stop(reason); return <-stuck, nil }); !errors.Is(err, reason) {
		t.Errorf("got %v", err)
	}
}
