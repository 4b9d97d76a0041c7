"""Print the table of timings in docs/matrices.md. Run it as `python -m tests.matrices.timings`."""

import random
from time import process_time

from tropsym import MaxPlus, MaxTimes

SIZE = 100
KINDS = {
    "integers 1 … 3": lambda draw: draw.randint(1, 3),
    "decimals of 6 digits": lambda draw: draw.randint(1, 10**6) / 1000,
    "integers of 40 digits": lambda draw: draw.randint(1, 10**40),
    "10⁴⁰ + up to 10⁶": lambda draw: 10**40 + draw.randint(1, 10**6),
}
TASKS = {
    "`A @ A`": lambda matrix: matrix @ matrix,
    "`det`": lambda matrix: matrix.det(),
    "`star`": lambda matrix: matrix.star(),
    "`eigenvalue`": lambda matrix: matrix.eigenvalue(),
    "`eigenvectors`": lambda matrix: matrix.eigenvectors(),
}


def seconds(task, matrix):
    start = process_time()
    task(matrix)
    return f"{process_time() - start:.2f}"


if __name__ == "__main__":
    MaxPlus.matrix([[0]]).star()  # loads NumPy
    print("| Semifield | Entries |", " | ".join(TASKS), "|")
    print("|---|---|" + "--:|" * len(TASKS))
    for T in MaxPlus, MaxTimes:
        for kind, entry in KINDS.items():
            draw = random.Random(1)
            rows = [[entry(draw) for _ in range(SIZE)] for _ in range(SIZE)]
            # Dividing by the greatest entry makes the star converge.
            cells = (seconds(task, T.matrix(rows) / max(map(max, rows))) for task in TASKS.values())
            print(f"| {T.name} | {kind} |", " | ".join(cells), "|")
