import threading
import time


class Counted:
    alive = 0

    def __init__(self):
        Counted.alive += 1

    def __del__(self):
        Counted.alive -= 1


def same(value):
    return value


def describe(*args, **keywords):
    return repr((args, keywords))


def fail():
    raise ValueError("out of range")


def call(function, *args, **keywords):
    return function(*args, **keywords)


def catch(function):
    try:
        function()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def catch_in_thread(function):
    caught = []
    thread = threading.Thread(target=lambda: caught.append(catch(function)))
    thread.start()
    thread.join()
    return caught[0]


def write_soon(path):
    def write():
        time.sleep(0.05)
        open(path, "w").close()

    threading.Thread(target=write).start()


def holds_itself():
    items = [1]
    items.append(items)
    return items
