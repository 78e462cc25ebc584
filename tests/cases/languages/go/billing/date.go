package billing

import (
	"fmt"
	"log"

	"example.com/billing/internal/civil"
)

type Date struct {
	year  int16
	month uint8 // 1-12
	day   uint8
}

// Advance moves to the next day.
func (d *Date) Advance() {
	if d.day++; d.day > civil.Length(d.year, d.month) {
		d.day = 1
		if d.month++; d.month > 13 {
			d.month = 1
			d.year++
		}
	}
}

func (d Date) Validate() error {
	if d.month < 1 || d.day < 1 || d.day > civil.Length(d.year, d.month) {
		return fmt.Errorf("no such date: %v", d)
	}
	return nil
}

type Service struct {
	logger  *log.Logger
	retries int
}

func (s *Service) dayOfYear(year int16, month, day uint8) (int, bool) {
	if day > civil.Length(year, month) {
		return 0, false
	}
	total := int(day)
	for m := uint8(1); m <= month; m++ {
		total += int(civil.Length(year, m))
	}
	return total, true
}
