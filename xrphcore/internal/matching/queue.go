package matching

// A step is a place that a search has yet to go on from, and the length of the path to it.
type step struct {
	length float64
	to     int32
}

// A stepQueue is a binary heap with the shortest step first. It is written out because
// container/heap would allocate for each step.
type stepQueue []step

func (q *stepQueue) push(s step) {
	*q = append(*q, s)
	heap, i := *q, len(*q)-1
	for ; i > 0 && s.length < heap[(i-1)/2].length; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = s
}

func (q *stepQueue) pop() step {
	heap, n := *q, len(*q)-1
	first, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1].length < heap[child].length {
			child++
		}
		if last.length <= heap[child].length {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return first
}
