package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// loadName selects the load test of examples/service, as if it were a program.
const loadName = "load"

// So many clients each send a request as soon as their last is answered.
const (
	clients  = 8
	loadTime = 3 * time.Second
)

// A load holds how long each request took, in order of that.
type load struct {
	title string
	times []time.Duration
}

func (b *bench) measureLoad() (loads []load) {
	service := filepath.Join(b.scratch, "service.exe")
	if _, err := (job{command: []string{"go", "build", "-C", "../..", "-o", service, "./examples/service"}}).run(); err != nil {
		b.fail(err)
		return nil
	}
	for _, h := range b.hosts {
		if !slices.Contains(ours, h.Name) {
			continue
		}
		times, err := loadService(service, "../../examples/pricing/rules"+h.Extension, []byte(rules[0].file(rules[0].request)))
		if err != nil {
			b.fail(fmt.Errorf("the service in %s: %w", h.Name, err))
			continue
		}
		loads = append(loads, load{titles[h.Name], times})
	}
	return loads
}

// loadService starts the service on a free port of this machine, which it announces on its first line.
func loadService(service, rules string, request []byte) ([]time.Duration, error) {
	cmd := exec.Command(service, "-addr", "127.0.0.1:0", rules)
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	line, _ := bufio.NewReader(log).ReadString('\n')
	_, url, found := strings.Cut(strings.TrimSpace(line), "listening on ")
	if !found {
		return nil, errors.New(line)
	}
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}, Timeout: patience}
	times, errs := make([][]time.Duration, clients), make([]error, clients)
	var group sync.WaitGroup
	for i := range clients {
		group.Go(func() {
			for end := time.Now().Add(loadTime); errs[i] == nil && time.Now().Before(end); {
				began := time.Now()
				errs[i] = post(client, url, request)
				times[i] = append(times[i], time.Since(began))
			}
		})
	}
	group.Wait()
	return slices.Sorted(slices.Values(slices.Concat(times...))), errors.Join(errs...)
}

func post(client *http.Client, url string, request []byte) error {
	response, err := client.Post(url, "application/json", bytes.NewReader(request))
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", response.Status, body)
	}
	return err
}

func printLoad(loads []load) {
	t := table{title: "The HTTP example under load", head: []string{"Rule in", "Requests a second", "Median", "The slowest 1% take over"}}
	for _, l := range loads {
		at := func(percent int) string { return figure(l.times[len(l.times)*percent/100].Seconds()*1000) + " ms" }
		t.add(l.title, fmt.Sprintf("%.0f", float64(len(l.times))/loadTime.Seconds()), at(50), at(99))
	}
	t.print()
}
