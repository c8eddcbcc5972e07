package record

// Status is how a point ended. The numbers are on the wire and in checkpoints.
type Status int64

// The statuses.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	TimeLimit
	Failed
	Rejected
)

var statusNames = [...]string{"optimal", "infeasible", "unbounded", "time_limit", "error", "rejected"}

// String is the status as the column `status` has it.
func (s Status) String() string { return statusNames[s] }
