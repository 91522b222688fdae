package concurrency

import "github.com/linqvet/linqvet/linq"

// A Queue has tasks, which are handed out while it is open.
type Queue struct {
	ID   int64 `db:",key"`
	Open bool
}

// A Task is free while its Worker is zero.
type Task struct {
	ID      int64 `db:",key"`
	QueueID int64
	Worker  int
	Claims  int
	Done    bool
}

func taskID(t Task) int64 { return t.ID }

func freeTasks(db DB) linq.Query[Task] {
	return linq.OrderBy(db.Tasks.Where(func(t Task) bool { return t.Worker == 0 }), taskID)
}

func tasksOfOpenQueues(db DB) linq.Query[Task] {
	return freeTasks(db).Where(func(t Task) bool {
		return db.Queues.Where(func(q Queue) bool { return q.ID == t.QueueID && q.Open }).Any()
	})
}

func (t *Task) assign(worker int) {
	t.Worker = worker
	t.Claims++
}

//linq:query
func addTasks(db DB, queues []Queue, tasks []Task) int {
	db.Queues.InsertAll(queues)
	return db.Tasks.InsertAll(tasks)
}

//linq:query
func allTasks(db DB) linq.Query[Task] { return linq.OrderBy(db.Tasks, taskID) }

//linq:query
func countFree(db DB) int { return freeTasks(db).Count() }

//linq:query
func claimUnlocked(db DB, worker, n int) []Task {
	return freeTasks(db).SkipLocked().Take(n).UpdateReturning(func(t *Task) { t.assign(worker) })
}

//linq:query
func claimAfterLooking(db DB, worker, n int) []Task {
	tasks := freeTasks(db).Take(n).SkipLocked().Slice()
	for _, task := range tasks {
		db.Tasks.Where(func(t Task) bool { return t.ID == task.ID }).Update(func(t *Task) { t.assign(worker) })
	}
	return tasks
}

//linq:query
func claimWaiting(db DB, worker, n int) []Task {
	return freeTasks(db).Take(n).UpdateReturning(func(t *Task) { t.assign(worker) })
}

//linq:query
func settle(db DB, id int64, worker int, done bool) int {
	return db.Tasks.Where(func(t Task) bool { return t.ID == id && t.Worker == worker }).Update(func(t *Task) {
		t.Done = done
		if !done {
			t.Worker = 0
		}
	})
}

// These take no lock in Go, and only return a count.

//linq:query
func takePage(db DB, worker int) int {
	return freeTasks(db).Take(2).Update(func(t *Task) { t.assign(worker) })
}

//linq:query
func takePageOfOpenQueues(db DB, worker int) int {
	return tasksOfOpenQueues(db).Take(2).Update(func(t *Task) { t.assign(worker) })
}

//linq:query
func takeLeast(db DB, worker int) int {
	return db.Tasks.Where(func(t Task) bool {
		least := linq.Min(freeTasks(db), taskID)
		return least != nil && t.ID == *least
	}).Update(func(t *Task) { t.assign(worker) })
}

//linq:query
func takeAllOfOpenQueues(db DB, worker int) int {
	return tasksOfOpenQueues(db).Update(func(t *Task) { t.assign(worker) })
}

//linq:query
func deletePage(db DB) int { return freeTasks(db).Take(2).Delete() }
