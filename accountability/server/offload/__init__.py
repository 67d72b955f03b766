"""Heavy work, done in other processes under caps on memory and time, so that it can never stall or kill a live board.

`worker.Worker` calls a function in such a process. `pages.offloaded` has one answer a page.
"""
