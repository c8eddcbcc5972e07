package deploy

import (
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// isolated marks the copy of the test program that has a network and process ids of its own.
const isolated = "DEPLOY_ISOLATED"

// slurmConfig has two nodes on loopback, whose names lead nowhere.
const slurmConfig = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=DIR/munge
StateSaveLocation=DIR
SlurmdSpoolDir=DIR/%n
SlurmctldPidFile=DIR/controller.pid
SlurmdPidFile=DIR/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
NodeName=first NodeHostname=localhost NodeAddr=127.0.0.1 Port=7001 CPUs=1 RealMemory=4096
NodeName=second NodeHostname=localhost NodeAddr=127.0.0.1 Port=7002 CPUs=1 RealMemory=4096
PartitionName=all Nodes=ALL Default=YES
`

// slurm is a real controller with two nodes.
type slurm struct {
	*testing.T
	env []string
}

func startSlurm(t *testing.T) slurm {
	dir := t.TempDir()
	config, key := filepath.Join(dir, "slurm.conf"), filepath.Join(dir, "key")
	check(t, os.WriteFile(config, []byte(strings.ReplaceAll(slurmConfig, "DIR", dir)), 0o600))
	check(t, os.WriteFile(key, []byte(rand.Text()+rand.Text()), 0o600))
	path, _ := pathWithProgram(t)
	s := slurm{t, []string{path, "SLURM_CONF=" + config}}
	s.run("ip", "link", "set", "lo", "up")
	s.run("ip", "address", "add", "127.0.0.2/8", "dev", "lo") // the C library resolves nothing on a host with only 127.0.0.1
	start(t, nil, "munged", "--foreground", "--force", "--socket", dir+"/munge", "--key-file", key,
		"--pid-file", dir+"/munge.pid", "--seed-file", dir+"/seed").awaitLog(t, "work threads")
	start(t, s.env, "slurmctld", "-D")
	start(t, s.env, "slurmd", "-D", "-N", "first")
	start(t, s.env, "slurmd", "-D", "-N", "second")
	return s
}

func (s slurm) run(program string, args ...string) string {
	s.Helper()
	p := start(s.T, s.env, program, args...)
	p.wantStatus(s.T, 0)
	return strings.TrimSpace(p.log(s.T))
}

// submit starts a job on both nodes. The process ends with the job's status, and its log is the job's.
func (s slurm) submit(study string, runFlags ...string) process {
	log := filepath.Join(s.TempDir(), "job.log")
	check(s.T, os.WriteFile(log, nil, 0o600))
	// A job that exports only these makes srun do the same, unless that is told otherwise.
	job := start(s.T, s.env, "sbatch", append([]string{
		"--wait", "--nodes=2", "--cpus-per-task=1", "--export=PATH,SLURM_CONF", "--output", log,
		absolute(s.T, slurmScript), filepath.Join(study, "study.yaml"), filepath.Join(study, "out"),
	}, runFlags...)...)
	job.logFile = log
	s.Cleanup(func() { s.Log(job.log(s.T)) })
	return job
}

func journalSize(t *testing.T, study string) int64 {
	info, err := os.Stat(filepath.Join(study, "out", ".checkpoint", "journal"))
	check(t, err)
	return info.Size()
}

func TestJobsOnSlurm(t *testing.T) {
	needLong(t, "slurmctld", "slurmd", "sbatch", "munged", "unshare", "ip")
	if os.Geteuid() != 0 {
		t.Skip("slurmd needs root")
	}
	if os.Getenv(isolated) == "" {
		// Slurm's daemons, and the broker of a job on two nodes, listen on every address there is.
		binary(t)
		command := exec.CommandContext(t.Context(), "unshare", "--net", "--pid", "--mount-proc", "--kill-child",
			"sh", "-c", `"$@"; exit`, "init", os.Args[0], "-test.run", "^"+t.Name()+"$")
		command.Env = append(os.Environ(), isolated+"=1")
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	s := startSlurm(t)

	study := copyOfStudy(t)
	job := s.submit(study)
	job.wantStatus(t, 0)
	if sign := signsOfFailure.FindString(job.log(t)); sign != "" {
		t.Errorf("the log of a successful job has %q", sign)
	}
	wantTablesOfALocalRun(t, filepath.Join(study, "out"))

	study = copyOfStudy(t)
	lengthen(t, study, endless)
	job = s.submit(study, "--worker-timeout", "10s")
	await(t, "both workers", func() bool { return strings.Count(job.log(t), "serving the study") == 2 })
	s.run("scontrol", "update", "nodename=second", "state=down", "reason=test")
	job.awaitLog(t, "Node failure")
	for range 3 { // the first results may have been on their way
		before := journalSize(t, study)
		await(t, "results from the node that is left", func() bool { return journalSize(t, study) > before })
	}

	id := s.run("squeue", "--noheader", "--format=%i")
	s.run("scancel", "--signal=KILL", id+".0")
	job.wantStatus(t, 1)
	job.awaitLog(t, "without a worker")
}
