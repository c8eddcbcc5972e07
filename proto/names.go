package proto

import (
	"hash/crc32"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Protocol rises with every change that an earlier coordinator or worker would misread.
const Protocol = 1

const (
	// RollCallSubject asks every coordinator to announce itself at once.
	RollCallSubject = "ecosweep.rollcall"
	// AnnounceSubject carries every coordinator's Announcement.
	AnnounceSubject = "ecosweep.announce"
	// StreamPrefix starts the name of every study's stream and bucket.
	StreamPrefix = "ECOSWEEP_"
	// Consumer is the name of the consumer that all workers of a study share.
	Consumer = "workers"

	// Heartbeat is the time between two Announcements, and between two Presences.
	Heartbeat = time.Second
	// Silence is how long after its last heartbeat a coordinator or worker counts as absent.
	Silence = 5 * Heartbeat
)

// Study is a study's name on a broker. It becomes part of subjects and of the broker's file names.
type Study string

// MaxStudyName is the length of the longest Study.
const MaxStudyName = 64

var studyName = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

// Valid reports whether the name is made of letters, digits, - and _, and is short enough.
func (s Study) Valid() bool { return len(s) <= MaxStudyName && studyName.MatchString(string(s)) }

// Stream is the work queue of the study's tasks.
func (s Study) Stream() string { return StreamPrefix + string(s) }

// Bucket is the object store for the study's bundle, and for work too large for a message.
func (s Study) Bucket() string { return StreamPrefix + string(s) }

// TaskSubjects matches the subject of every task.
func (s Study) TaskSubjects() string { return s.subject("task.*") }

// TaskSubject carries one Task. A subject for each lets the coordinator ask which are still queued.
func (s Study) TaskSubject(id uint64) string { return s.subject("task." + strconv.FormatUint(id, 10)) }

// ResultSubject takes a Chunk for one run, and answers with a Receipt.
func (s Study) ResultSubject(run string) string { return s.subject("result." + run) }

// FileSubject takes a FileRequest for one run, and answers with a FilePiece.
func (s Study) FileSubject(run string) string { return s.subject("file." + run) }

// PresenceSubject carries each worker's Presence.
func (s Study) PresenceSubject() string { return s.subject("presence") }

// StatusSubject answers an empty request with an Announcement.
func (s Study) StatusSubject() string { return s.subject("status") }

// CancelSubject ends the run on an empty request, and answers once the broker is clear of it.
func (s Study) CancelSubject() string { return s.subject("cancel") }

func (s Study) subject(rest string) string { return "ecosweep.study." + string(s) + "." + rest }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksum is the value of Chunk.Checksum for an encoded Result.
func Checksum(result []byte) uint32 { return crc32.Checksum(result, castagnoli) }

// Word is the state as users read it, such as "running".
func (s State) Word() string { return strings.ToLower(strings.TrimPrefix(s.String(), "STATE_")) }
