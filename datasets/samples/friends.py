"""Writes friends.csv and friends-known.csv: an invented social network, and the clubs of a few of its members."""

import random
from pathlib import Path

CLUBS = ["chess", "choir", "rowing"]
MEMBERS = 600

draw = random.Random(0)
names = [f"{CLUBS[member % 3]}-{member // 3:03}" for member in range(MEMBERS)]
edges = ["source,target,weight"]
for member, name in enumerate(names):
    for _ in range(3):
        same_club = draw.random() < 0.85
        friend = 3 * int(MEMBERS / 3 * draw.random() ** 2) + (member % 3 if same_club else draw.randrange(3))
        if friend != member:
            edges.append(f"{name},{names[friend]},{draw.randint(1, 20 if same_club else 5)}")
known = ["id,club", *(f"{names[member]},{CLUBS[member % 3]}" for member in range(30, 60))]
for file, lines in (("friends.csv", edges), ("friends-known.csv", known)):
    Path(__file__).with_name(file).write_text("\n".join(lines) + "\n")
