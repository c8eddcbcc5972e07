package coordinator

import (
	"os"
	"time"

	"github.com/ecosweep/ecosweep/proto"
)

// overdueFactor is how many times as long as a mean task one scenario may take before the pace of
// the others says nothing about when it will end.
const overdueFactor = 3

func (d *dispatcher) announce() {
	news := d.announcement(proto.State_STATE_RUNNING)
	d.conn.Send(proto.AnnounceSubject, news)
	if d.Longest != nil {
		d.Longest(news.GetLongest())
	}
}

func (d *dispatcher) announcement(state proto.State) *proto.Announcement {
	host, _ := os.Hostname() // it is only shown
	workers, slots := d.roster.count()
	longest := d.roster.longest()
	for _, running := range longest {
		running.Overdue = time.Duration(running.GetNanos()) > overdueFactor*d.tally.meanTask()
	}
	return &proto.Announcement{
		Study: string(d.Name), Run: d.run, Build: d.Build, State: state,
		Bundle: d.bundleName, AckWaitNanos: int64(d.AckWait),
		Host: host, ElapsedNanos: int64(time.Since(d.started)),
		PointsDone: d.pointsDone.Load(), PointsTotal: d.pointsTotal.Load(),
		TasksOpen: d.openTasks(), Workers: workers, Slots: slots,
		Longest: longest, Dismissed: d.roster.dismissals(),
	}
}
