#!/usr/bin/env python3
"""A working bridge for Shoal's lines link; the protocol is in shoal-link(7).

Its vehicles are pretended. To join real ones, keep say() and serve(), pass each order to your
modem in Vehicle.take(), and say() what comes back.
"""

import argparse
import json
import math
import os
import select
import sys
import time
from typing import Any, Iterator, Optional

Json = dict[str, Any]

TICK_S = 0.05
STATUS_EVERY_S = 0.5
KM_PER_DEGREE = 111.2


def say(kind: str, **fields: Any) -> None:
    print(json.dumps({"type": kind, "unix_s": time.time(), **fields}), flush=True)


def axes(point: Json) -> tuple[str, str, str]:
    return ("lon", "lat", "depth_m") if "lat" in point else ("x_km", "y_km", "depth_m")


def offset(start: Json, end: Json) -> list[float]:
    east, north, down = (end[axis] - start[axis] for axis in axes(start))
    return [math.remainder(east, 360) if "lat" in start else east, north, down]


def distance_km(start: Json, end: Json) -> float:
    east, north, down = offset(start, end)
    if "lat" in start:
        east *= KM_PER_DEGREE * math.cos(math.radians(start["lat"] + north / 2))
        north *= KM_PER_DEGREE
    return math.hypot(east, north, down / 1000)


class Vehicle:
    """Flies the order that it has, and then the order's other stops if no new one comes."""

    def __init__(self, hull: Json) -> None:
        believed = hull["believed"]
        self.hull = hull
        self.position = {axis: believed[axis] for axis in axes(believed)}
        self.battery_pct: float = believed["battery_pct"]
        self.at: Optional[str] = believed.get("at")
        self.docked: bool = believed["docked"]
        self.to: Optional[Json] = None
        self.order: Json = {"order": None}
        self.stops: list[Json] = []
        self.wait_s = 0.0

    def tell(self, kind: str, **fields: Any) -> None:
        say(kind, vehicle=self.hull["name"], order=self.order["order"],
            battery_pct=self.battery_pct, **self.position, **fields)

    def tell_status(self) -> None:
        self.tell("status", at=self.at, to=self.to and self.to["name"])

    def take(self, order: Json) -> None:
        # An order that comes again is acknowledged again, but never begun again.
        if self.order["order"] is None or order["order"] > self.order["order"]:
            self.order = order
            self.stops = [stop for stop in (*order["then"], order["safe_depot"]) if stop]
            self.wait_s = order["hold_s"] + order["patience_s"]
            if order["to"]:
                self.leave(order["to"])
        self.tell("ack")

    def leave(self, stop: Json) -> None:
        self.at, self.to, self.docked = None, stop, False

    def fly(self, stop: Json, seconds: float) -> None:
        left_km = distance_km(self.position, stop)
        flown_km = min(left_km, self.hull["speed_mps"] * seconds / 1000)
        range_km = self.hull["speed_mps"] * 3.6 * self.hull["endurance_h"]
        for axis, step in zip(axes(stop), offset(self.position, stop)):
            self.position[axis] += step * flown_km / left_km if left_km else 0
        self.battery_pct = max(0, self.battery_pct - 100 * flown_km / range_km)
        if flown_km == left_km:
            self.at, self.to, self.docked = stop["name"], None, stop["kind"] == "depot"
            self.wait_s = self.order["patience_s"]
            self.tell("arrive", at=self.at)

    def pass_time(self, seconds: float) -> None:
        self.wait_s -= seconds
        if self.to:
            self.fly(self.to, seconds)
        elif self.docked:
            full_s = max(self.hull["recharge_h"] * 3600, 1)
            self.battery_pct = min(100, self.battery_pct + 100 * seconds / full_s)
        elif self.wait_s < 0 and self.stops:
            stop = self.stops.pop(0)
            self.leave(stop)
            self.tell("depart", to=stop["name"])


def hear() -> Iterator[Optional[Json]]:
    """Yields each line from Shoal, and None at every tick, until the input ends."""
    unread = b""
    while True:
        if select.select([sys.stdin], [], [], TICK_S)[0]:
            more = os.read(sys.stdin.fileno(), 65536)
            if not more:
                return
            *lines, unread = (unread + more).split(b"\n")
            yield from map(json.loads, lines)
        yield None


def serve(warp: float) -> None:
    vehicles: dict[str, Vehicle] = {}
    ticked_s, status_s = time.monotonic(), 0.0
    for line in hear():
        now_s = time.monotonic()
        for vehicle in vehicles.values():
            vehicle.pass_time((now_s - ticked_s) * warp)
        ticked_s = now_s
        if line and line["type"] == "hello":
            warp = line["time_warp"] or warp
            vehicles = {hull["name"]: Vehicle(hull) for hull in line["vehicles"]}
            say("hello", version=1, time_warp=warp)
        elif line and line["type"] == "order":
            vehicles[line["vehicle"]].take(line)
        if vehicles and now_s >= status_s:
            status_s = now_s + STATUS_EVERY_S
            for vehicle in vehicles.values():
                vehicle.tell_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--warp", type=float, default=1, help="mission seconds in a real second")
    serve(parser.parse_args().warp)
