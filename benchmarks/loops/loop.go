// loop.c, in Go. It has its own copy of the subject, which no other package can name.

package main

import (
	"fmt"
	"os"
	"strconv"
)

func days(y, m, d int) int {
	if m > 2 {
		m++
	} else {
		m, y = m+13, y-1
	}
	return y*1461/4 - y/100 + y/400 + m*153/5 + d - 428
}

func main() {
	lengths := [...]int{0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
	last, _ := strconv.Atoi(os.Args[1])
	n, failures := 0, 0
	for y := 1; y <= last; y++ {
		leap := y%4 == 0 && (y%100 != 0 || y%400 == 0)
		for m := 1; m <= 12; m++ {
			length := lengths[m]
			if m == 2 && leap {
				length++
			}
			for d := 1; d <= length; d++ {
				if n++; days(y, m, d) != n {
					failures++
				}
			}
		}
	}
	fmt.Println(n, failures)
}
