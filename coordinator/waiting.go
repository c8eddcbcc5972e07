package coordinator

import (
	"context"
	"fmt"
	"time"

	"github.com/ecosweep/ecosweep/proto"
)

// reminderInterval is the time between two warnings that there are no workers.
const reminderInterval = time.Minute

// watchForWorkers returns the check, for each heartbeat, of whether there is work and nobody to do
// it. It counts heartbeats, so that the time for which this process was suspended does not count.
func (d *dispatcher) watchForWorkers() func(context.Context) {
	var waited time.Duration
	return func(context.Context) {
		if _, slots := d.roster.count(); slots > 0 || d.openTasks() == 0 {
			waited = 0
			return
		}
		connected := d.conn.IsConnected()
		if d.WorkerTimeout > 0 && waited >= d.WorkerTimeout {
			cause := fmt.Errorf("gave up after %s without a worker", d.WorkerTimeout)
			if !connected {
				cause = fmt.Errorf("%w; the broker is out of reach", cause)
			}
			d.abort(cause)
			return
		}
		if connected && d.localSlots() == 0 && waited%reminderInterval == 0 {
			d.Log.Warn("waiting for workers; start some with `ecosweep worker --nats "+d.conn.PublicURL()+"`", "study", string(d.Name))
		}
		waited += proto.Heartbeat
	}
}
