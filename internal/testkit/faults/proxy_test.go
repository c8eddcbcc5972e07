package faults

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// proxy is a faulty network between one client and a broker.
type proxy struct {
	url string
	// tamper, if set, returns the payloads to pass on in place of one that the client publishes.
	tamper func(subject string, payload []byte) [][]byte

	mu    sync.Mutex
	down  bool
	links []net.Conn
}

func startProxy(t *testing.T, brokerURL string, tamper func(string, []byte) [][]byte) *proxy {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	p := &proxy{url: "nats://" + listener.Addr().String(), tamper: tamper}
	t.Cleanup(func() {
		_ = listener.Close()
		p.setDown(true)
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go p.link(client, strings.TrimPrefix(brokerURL, "nats://"))
		}
	}()
	return p
}

func (p *proxy) setDown(down bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.down = down
	for _, link := range p.links {
		_ = link.Close()
	}
	p.links = nil
}

func (p *proxy) link(client net.Conn, address string) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	p.mu.Lock()
	down := p.down
	p.links = append(p.links, client, server)
	p.mu.Unlock()
	if !down {
		go func() { _, _ = io.Copy(client, server) }()
		_ = p.forward(bufio.NewReader(client), server) // any error ends the link
	}
}

// forward reads the NATS protocol: lines, with a payload after each PUB or HPUB whose size ends its line.
func (p *proxy) forward(client *bufio.Reader, server io.Writer) error {
	for {
		line, err := client.ReadString('\n')
		if err != nil {
			return err
		}
		frames := []byte(line)
		if words := strings.Fields(line); len(words) > 2 && strings.HasSuffix(words[0], "PUB") {
			size, _ := strconv.Atoi(words[len(words)-1])
			payload := make([]byte, size+len("\r\n"))
			if _, err := io.ReadFull(client, payload); err != nil {
				return err
			}
			payloads := [][]byte{payload[:size]}
			if p.tamper != nil {
				payloads = p.tamper(words[1], payloads[0])
			}
			frames = nil
			for _, payload := range payloads {
				frames = append(frames, bytes.Join([][]byte{[]byte(line), payload, []byte("\r\n")}, nil)...)
			}
		}
		if _, err := server.Write(frames); err != nil {
			return err
		}
	}
}
