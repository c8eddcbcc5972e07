package coordinator

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/proto"
)

// A worker gets a strike for each task that it failed and another then solved. So tasks that fail
// everywhere dismiss nobody, and neither does a rare crash among many successes.
const (
	strikesToDismiss   = 4
	forgivenPerSuccess = 0.25
)

// roster knows which workers serve the study, and how they fare. No task's content depends on it.
type roster struct {
	log hclog.Logger

	mu      sync.Mutex
	members map[string]*member
	// localGone says that the run's own slots have withdrawn.
	localGone bool
}

type member struct {
	*proto.Presence
	heard time.Time
	// sound says that its last task went well.
	sound     bool
	lastFault string
	strikes   float64
	dismissal string
}

func (m *member) serves() bool { return m.GetSlots() > 0 && m.GetDeclined() == "" && m.dismissal == "" }

func (r *roster) note(presence *proto.Presence) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.members == nil {
		r.members = map[string]*member{}
	}
	m := cmp.Or(r.members[presence.GetWorker()], &member{})
	r.members[presence.GetWorker()] = m
	before := m.Presence
	m.Presence, m.heard = presence, time.Now()
	switch {
	case presence.GetWithdrawn() != before.GetWithdrawn():
		r.log.Warn("a worker withdrew", "host", presence.GetHost(), "reason", presence.GetWithdrawn())
		r.localGone = r.localGone || presence.GetLocal()
	case presence.GetDeclined() != before.GetDeclined():
		r.log.Warn("a worker declined the study", "host", presence.GetHost(), "reason", presence.GetDeclined())
	case presence.GetSlots() > before.GetSlots():
		r.log.Debug("a worker joined", "host", presence.GetHost(), "slots", presence.GetSlots())
	case presence.GetSlots() < before.GetSlots():
		r.log.Debug("a worker left", "host", presence.GetHost())
	}
}

// visit calls a function on each member that has been heard of lately, with the roster locked.
func (r *roster) visit(do func(id string, m *member)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	cutoff := time.Now().Add(-proto.Silence)
	for id, m := range r.members {
		if m.heard.Before(cutoff) {
			delete(r.members, id)
		} else {
			do(id, m)
		}
	}
}

// count returns the workers that serve the study, and their slots.
func (r *roster) count() (workers, slots int64) {
	r.visit(func(_ string, m *member) {
		if m.serves() {
			workers++
			slots += m.GetSlots()
		}
	})
	return workers, slots
}

func (r *roster) lostLocalSlots() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.localGone
}

// untried describes the workers that a task has not failed on.
type untried struct {
	// any says that there is one, and sound that there is one whose last task went well.
	any, sound bool
	// avoid lists the workers that should leave the task to those.
	avoid []string
}

// others prefers other machines too, since what is wrong with a worker is often wrong with its neighbours.
func (r *roster) others(tried []string) untried {
	triedHosts, serving := map[string]bool{}, map[string]member{}
	r.visit(func(id string, m *member) {
		if slices.Contains(tried, id) {
			triedHosts[m.GetHost()] = true
		} else if m.serves() {
			serving[id] = *m
		}
	})
	if len(serving) == 0 {
		return untried{}
	}
	u := untried{any: true, avoid: slices.Clone(tried)}
	var neighbours []string
	for id, m := range serving {
		u.sound = u.sound || m.sound
		if triedHosts[m.GetHost()] {
			neighbours = append(neighbours, id)
		}
	}
	if len(neighbours) < len(serving) {
		u.avoid = append(u.avoid, neighbours...)
	}
	return u
}

// noteSetback reports whether the worker's task before this one went well.
func (r *roster) noteSetback(worker, cause string) (wasSound bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if m := r.members[worker]; m != nil {
		wasSound, m.sound, m.lastFault = m.sound, false, cause
	}
	return wasSound
}

// noteSuccess takes in that a worker solved a task which had failed on some others.
func (r *roster) noteSuccess(worker string, failedOn []string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	solver := r.members[worker]
	if solver == nil || solver.dismissal != "" {
		return // so the last worker is never dismissed
	}
	solver.sound, solver.strikes = true, max(0, solver.strikes-forgivenPerSuccess)
	for _, id := range failedOn {
		m := r.members[id]
		if m == nil || m == solver {
			continue
		}
		m.strikes++
		if m.strikes >= strikesToDismiss && m.dismissal == "" {
			m.dismissal = fmt.Sprintf("it keeps failing at tasks that other workers solve; the last time: %s", m.lastFault)
		}
	}
}

// dismissals maps each worker that should withdraw to the reason.
func (r *roster) dismissals() map[string]string {
	reasons := map[string]string{}
	r.visit(func(id string, m *member) {
		if m.dismissal != "" {
			reasons[id] = m.dismissal
		}
	})
	return reasons
}

// longest lists the scenarios that have been in a slot for longest, as of now.
func (r *roster) longest() []*proto.Running {
	var all []*proto.Running
	r.visit(func(_ string, m *member) {
		for _, running := range m.GetLongest() {
			nanos := running.GetNanos() + int64(time.Since(m.heard))
			all = append(all, &proto.Running{Scenario: running.GetScenario(), Nanos: nanos, Host: m.GetHost()})
		}
	})
	return proto.Longest(all)
}
