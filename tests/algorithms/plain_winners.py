"""The four competition entries in plain Python, step by step as their descriptions go.

Each takes its random numbers in the order of its kernel, so the two must evaluate the same points.
"""

import math
from dataclasses import dataclass

import numpy as np

from memetica.algorithms.continuous.parts.draws import uniform

TERMINAL = None  # L-SHADE's ⊥


class Search:
    """The objective, the box, and the draws that all four share."""

    def __init__(self, objective, low, high, dimension, budget, rng):
        self.objective, self.low, self.high, self.d, self.budget, self.rng = (
            objective,
            low,
            high,
            dimension,
            budget,
            rng,
        )
        self.spent = 0

    @property
    def t(self):
        return self.spent / self.budget

    def member(self, x):
        self.spent += 1
        return Member(x, self.objective(x))

    def start(self, size):
        return [self.member(self.low + (self.high - self.low) * self.rng.random(self.d)) for _ in range(size)]

    def pick(self, items, *but):
        while (item := items[int(self.rng.random() * len(items))]) in but:
            pass
        return item

    def pick_other(self, size, taken):
        return self.pick([i for i in range(size) if i != taken])

    def pick_by_rank(self, ranked, pressure, *but):
        weights = np.cumsum(np.exp(-pressure * np.arange(len(ranked)) / len(ranked)))
        while (item := ranked[np.searchsorted(weights, self.rng.random() * weights[-1])]) in but:
            pass
        return item

    def f_around(self, centre):
        while (f := centre + 0.1 * self.rng.standard_cauchy()) <= 0:
            pass
        return min(f, 1)

    def cr_around(self, centre, deviation=0.1):
        return np.clip(centre + deviation * self.rng.standard_normal(), 0, 1)

    def from_mutant(self, cr):
        forced, key = self.pick(range(self.d)), int(self.rng.random() * 2**53)
        return np.array([j == forced or uniform(key, j) < cr for j in range(self.d)])

    def is_outside(self, u):
        return (u < self.low) | (u > self.high)

    def repaired(self, u, x):
        return np.where(self.is_outside(u), (np.clip(u, self.low, self.high) + x) / 2, u)


@dataclass(eq=False)
class Member:
    x: np.ndarray
    value: float


def rounded(x):
    return math.floor(x + 0.5)


def ranked(population):
    return sorted(range(len(population)), key=lambda i: population[i].value)


def without_worst(population, size):
    kept = list(population)
    while len(kept) > size:
        kept.remove(max(kept, key=lambda member: member.value))
    return kept


def lehmer(values, gains):
    values, gains = np.array(values), np.array(gains)
    return gains @ values**2 / (gains @ values) if gains @ values else 0


def current_to_pbest(s, population, archive, i, b, f, cr, w=1):
    r_1 = s.pick_other(len(population), i)
    r_2 = s.pick(range(len(population) + len(archive)), i, r_1)
    x, best, x_1, x_2 = ((population + archive)[k].x for k in (i, b, r_1, r_2))
    v = x + w * f * (best - x) + f * (x_1 - x_2)
    return s.member(s.repaired(np.where(s.from_mutant(cr), v, x), x))


def select(s, population, archive, capacity, trials, archives):
    """Returns the F, the CR and the gain of each success."""
    successes = []
    for i, (trial, f, cr) in enumerate(trials):
        if trial.value < population[i].value:
            successes.append((f, cr, population[i].value - trial.value))
            kept = trial if archives == "trial" else population[i]
            if len(archive) < capacity:
                archive.append(kept)
            else:
                archive[s.pick(range(capacity))] = kept
        if trial.value <= population[i].value:
            population[i] = trial
    return successes


def l_shade(s, h=6, archive_rate=2.6, archives="trial"):
    first = 18 * s.d
    population, archive, capacity = s.start(first), [], rounded(archive_rate * first)
    m_f, m_cr, k = [0.5] * h, [0.5] * h, 0
    while s.t < 1:
        best, trials = ranked(population)[: max(2, rounded(0.11 * len(population)))], []
        for i in range(len(population)):
            r = s.pick(range(h))
            f = s.f_around(m_f[r])
            cr = 0 if m_cr[r] is TERMINAL else s.cr_around(m_cr[r])
            trials.append((current_to_pbest(s, population, archive, i, s.pick(best), f, cr), f, cr))
        if successes := select(s, population, archive, capacity, trials, archives):
            fs, crs, gains = zip(*successes, strict=True)
            m_f[k], m_cr[k] = lehmer(fs, gains), lehmer(crs, gains) if any(crs) else TERMINAL
            k = (k + 1) % h
        if (size := max(4, rounded(first + (4 - first) * s.t))) < len(population):
            population, capacity = without_worst(population, size), math.floor(archive_rate * size)
            del archive[capacity:]


def jso(s):
    first = rounded(25 * math.sqrt(s.d) * math.log(s.d))
    population, archive, best_count = s.start(first), [], rounded(0.25 * first)
    m_f, m_cr, k = [0.3] * 5, [0.8] * 5, 0
    while (t := s.t) < 1:
        best, trials = ranked(population)[:best_count], []
        for i in range(len(population)):
            r = s.pick(range(5))
            f_centre, cr_centre = (0.9, 0.9) if r == 4 else (m_f[r], m_cr[r])
            cr = 0 if cr_centre < 0 else s.cr_around(cr_centre)
            if t < 0.5:
                cr = max(cr, 0.7 if t < 0.25 else 0.6)
            f = s.f_around(f_centre)
            if t < 0.6:
                f = min(f, 0.7)
            b = s.pick(best, i) if t < 0.5 else s.pick(best)
            w = 0.7 if t < 0.2 else 0.8 if t < 0.4 else 1.2
            trials.append((current_to_pbest(s, population, archive, i, b, f, cr, w), f, cr))
        if successes := select(s, population, archive, len(population), trials, "parent"):
            fs, crs, gains = zip(*successes, strict=True)
            m_f[k] = (m_f[k] + lehmer(fs, gains)) / 2
            m_cr[k] = (m_cr[k] + (lehmer(crs, gains) if any(crs) else -1)) / 2
            k = (k + 1) % 5
        if (size := max(4, rounded(first + (4 - first) * s.t))) < len(population):
            population, best_count = (
                without_worst(population, size),
                max(2, rounded(0.25 * (1 - s.t / 2) * size)),
            )
            del archive[size:]


def biased_mean(values, gains, e):
    values, weights = np.array(values), np.array(gains) / sum(gains)
    if e < 1.5 and not values.all():
        return 0
    below = weights @ values ** (e - 1.5)
    return weights @ values**e / below if below > 1e-6 else 0.5


def nl_shade_lbc(s):
    first, h = 23 * s.d, 20 * s.d
    population, archive, m_f, m_cr, k = s.start(first), [], [0.5] * h, [0.9] * h, 0
    while s.t < 1:
        order, size, drawn = ranked(population), len(population), []
        best = order[: math.floor(max(2, size * (0.2 + 0.1 * s.t)))]
        for _ in population:
            z = s.pick(range(h))
            drawn.append((s.f_around(m_f[z]), s.cr_around(m_cr[z])))
        crs, trials = dict(zip(order, sorted(cr for _, cr in drawn), strict=True)), []
        for i, (f, _) in enumerate(drawn):
            x = population[i].x
            for attempt in range(100):
                f = s.f_around(m_f[z]) if attempt else f
                b = s.pick(best, i)
                r_1 = s.pick_other(size, b)
                from_archive = archive and s.rng.random() < 0.5
                second = s.pick(archive) if from_archive else population[s.pick_by_rank(order, 4, i, b, r_1)]
                v = x + f * (population[b].x - x) + f * (population[r_1].x - second.x)
                if not s.is_outside(u := np.where(s.from_mutant(crs[i]), v, x)).any():
                    break
            trials.append((s.member(s.repaired(u, x)), f, crs[i]))
        successes = []
        for i, (trial, f, cr) in enumerate(trials):
            if trial.value < (parent := population[i]).value:
                successes.append((f, cr, parent.value - trial.value))
            if trial.value <= parent.value:
                population[i] = trial
                archive_over_a_worse_entry(s, archive, size, parent)
        t = min(s.t, 1)
        population = without_worst(population, max(4, rounded(first + (4 - first) * t ** (1 - t))))
        del archive[len(population) :]
        if successes:
            fs, crs, gains = zip(*successes, strict=True)
            m_f[k] = (m_f[k] + biased_mean(fs, gains, 3.5 - 2 * t)) / 2
            m_cr[k] = (m_cr[k] + biased_mean(crs, gains, 1 + t / 2)) / 2
            k = (k + 1) % h
        else:
            m_f[k] = m_cr[k] = 0.5


def archive_over_a_worse_entry(s, archive, capacity, member):
    if len(archive) < capacity:
        archive.append(member)
        return
    for _ in range(capacity + 1):
        if archive[slot := s.pick(range(capacity))].value >= member.value:
            break
    archive[slot] = member


def l_srtde(s):
    first = 20 * s.d
    top = s.start(first)
    newest, rate, m_cr, k, q = [top[i] for i in ranked(top)], 0.5, [1] * 5, 0, 0
    while s.t < 1:
        size, f_centre = len(top), 0.4 + 0.25 * math.tanh(5 * rate)
        best = ranked(top)[: max(2, math.floor(0.7 * size * math.exp(-7 * rate)))]
        order, successes = ranked(newest), []
        for _ in range(size):
            c = s.pick(range(size))
            b = s.pick(best, c)
            r = s.pick_by_rank(order, 3, b)
            other = s.pick(range(size), b, r)
            while not 0 <= (f := f_centre + 0.02 * s.rng.standard_normal()) <= 1:
                pass
            cr, x = s.cr_around(s.pick(m_cr), 0.05), newest[c].x
            v = x + f * (top[b].x - x) + f * (newest[r].x - top[other].x)
            u = np.where(taken := s.from_mutant(cr), v, x)
            outside = s.is_outside(u)
            u[outside] = s.low + (s.high - s.low) * s.rng.random(outside.sum())
            if (trial := s.member(u)).value <= newest[c].value:
                if q < size:
                    newest[q] = trial
                successes.append((trial, taken.mean(), abs(newest[c].value - trial.value)))
                q = (q + 1) % size
        rate, new_size = len(successes) / size, max(4, math.floor(first + (4 - first) * s.t))
        newest, top = without_worst(newest, new_size), (top + [each[0] for each in successes])
        top = top[: new_size + len(successes)]
        if successes:
            _, shares, gains = zip(*successes, strict=True)
            m_cr[k] = (m_cr[k] + (lehmer(shares, gains) if any(gains) else 1)) / 2
            top, k = [top[i] for i in ranked(top)[:new_size]], (k + 1) % 5
