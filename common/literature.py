"""The works that the problems, the algorithms and the studies come from. Each is written down here alone."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    """`authors` read "A. One, B. Two and C. Three"; `venue` is a journal with its volume and pages, or any text.

    A year or a DOI is given only where we have seen it in a source.
    """

    authors: str
    title: str
    venue: str
    year: int | None = None
    doi: str = ""

    def __str__(self) -> str:
        parts = self.authors, f"“{self.title}”", self.venue, self.year, self.doi and f"doi:{self.doi}"
        return ", ".join(str(part) for part in parts if part) + "."


@dataclass(frozen=True)
class About:
    """One line on an algorithm or a suite, and the work to cite for it."""

    description: str
    work: Work

    def __str__(self) -> str:
        return f"{self.description}. {self.work}"


BERETA = Work(
    "M. Bereta",
    "Baldwin effect and Lamarckian evolution in a memetic algorithm for Euclidean Steiner tree problem",
    "Memetic Computing 11(1), 35–52",
    2019,
    "10.1007/s12293-018-0256-7",
)
HOUCK = Work(
    "C. R. Houck, J. A. Joines, M. G. Kay and J. R. Wilson",
    "Empirical investigation of the benefits of partial Lamarckianism",
    "Evolutionary Computation 5(1), 31–60",
    1997,
    "10.1162/evco.1997.5.1.31",
)
LOZANO = Work(
    "M. Lozano, F. Herrera, N. Krasnogor and D. Molina",
    "Real-coded memetic algorithms with crossover hill-climbing",
    "Evolutionary Computation 12(3), 273–302",
    2004,
)
LACROIX = Work(
    "B. Lacroix, D. Molina and F. Herrera",
    "Region based memetic algorithm for real-parameter optimisation",
    "Information Sciences",
    2014,
    "10.1016/j.ins.2013.11.032",
)
AUGER = Work(
    "A. Auger and N. Hansen",
    "A restart CMA evolution strategy with increasing population size",
    "IEEE Congress on Evolutionary Computation, 1769–1776",
    2005,
)
BEASLEY = Work(
    "J. E. Beasley",
    "OR-Library: distributing test problems by electronic mail",
    "Journal of the Operational Research Society 41, 1069–1072",
    1990,
)
DEB = Work(
    "K. Deb, A. Anand and D. Joshi",
    "A computationally efficient evolutionary algorithm for real-parameter optimization",
    "Evolutionary Computation 10(4), 371–395",
    2002,
    "10.1162/106365602760972767",
)
ESHELMAN = Work(
    "L. J. Eshelman",
    "The CHC adaptive search algorithm: how to have safe search when engaging in nontraditional genetic "
    "recombination",
    "Foundations of Genetic Algorithms, 265–283",
    1991,
)
IACCA = Work(
    "G. Iacca, F. Neri, E. Mininno, Y. S. Ong and M. H. Lim",
    "Ockham’s razor in memetic computing: three stage optimal memetic exploration",
    "Information Sciences 188, 17–43",
    2012,
)
ISLAM = Work(
    "S. M. Islam, S. Das, S. Ghosh, S. Roy and P. N. Suganthan",
    "An adaptive differential evolution algorithm with novel mutation and crossover strategies for global "
    "numerical optimization",
    "IEEE Transactions on Systems, Man, and Cybernetics, Part B 42, 482–500",
    2012,
)
MEMETICA = Work("The Memetica developers", "Memetica", "software")
MOLINA = Work(
    "D. Molina, M. Lozano, C. García-Martínez and F. Herrera",
    "Memetic algorithms for continuous optimisation based on local search chains",
    "Evolutionary Computation 18, 27–63",
    2010,
)
SOCO = Work(
    "M. Lozano, D. Molina and F. Herrera",
    "Editorial: scalability of evolutionary algorithms and other metaheuristics for large-scale continuous "
    "optimization problems",
    "Soft Computing 15, 2085–2087",
    2011,
)
SUGANTHAN = Work(
    "P. N. Suganthan, N. Hansen, J. J. Liang, K. Deb, Y. P. Chen, A. Auger and S. Tiwari",
    "Problem definitions and evaluation criteria for the CEC 2005 special session on real-parameter optimization",
    "technical report",
    2005,
)
YANG = Work(
    "J.-M. Yang and C.-Y. Kao",
    "Integrating adaptive mutations and family competition into genetic algorithms as function optimizer",
    "Soft Computing 4, 89–102",
    2000,
    "10.1007/s005000000045",
)
COCO = Work(
    "N. Hansen, A. Auger, R. Ros, O. Mersmann, T. Tušar and D. Brockhoff",
    "COCO: a platform for comparing continuous optimizers in a black-box setting",
    "Optimization Methods and Software 36(1), 114–144",
    2021,
    "10.1080/10556788.2020.1808977",
)
CEC2014 = Work(
    "J. J. Liang, B. Y. Qu and P. N. Suganthan",
    "Problem definitions and evaluation criteria for the CEC 2014 special session and competition on single "
    "objective real-parameter numerical optimization",
    "Technical report, Zhengzhou University and Nanyang Technological University",
    2013,
)
CEC2017 = Work(
    "N. H. Awad, M. Z. Ali, P. N. Suganthan, J. J. Liang and B. Y. Qu",
    "Problem definitions and evaluation criteria for the CEC 2017 special session and competition on single "
    "objective real-parameter numerical optimization",
    "Technical report, Nanyang Technological University",
    2016,
)
CEC2022 = Work(
    "A. Kumar, K. V. Price, A. W. Mohamed, A. A. Hadi and P. N. Suganthan",
    "Problem definitions and evaluation criteria for the CEC 2022 special session and competition on single "
    "objective bound constrained numerical optimization",
    "Technical report",
    2021,
)
_CONGRESS = "IEEE Congress on Evolutionary Computation"
TANABE = Work(
    "R. Tanabe and A. S. Fukunaga",
    "Improving the search performance of SHADE using linear population size reduction",
    f"{_CONGRESS}, 1658–1665",
    2014,
    "10.1109/CEC.2014.6900380",
)
BREST = Work(
    "J. Brest, M. Sepesy Maučec and B. Bošković",
    "Single objective real-parameter optimization: algorithm jSO",
    f"{_CONGRESS}, 1311–1318",
    2017,
    "10.1109/CEC.2017.7969456",
)
STANOVOV_2022 = Work(
    "V. Stanovov, S. Akhmedova and E. Semenkin",
    "NL-SHADE-LBC algorithm with linear parameter adaptation bias change for CEC 2022 numerical optimization",
    f"{_CONGRESS}, 1–8",
    2022,
    "10.1109/CEC55065.2022.9870295",
)
STANOVOV_2024 = Work(
    "V. Stanovov and E. Semenkin",
    "Success rate-based adaptive differential evolution L-SRTDE for CEC 2024 competition",
    f"{_CONGRESS}, 1–8",
    2024,
    "10.1109/CEC60901.2024.10611907",
)
STORN = Work(
    "R. Storn and K. Price",
    "Differential evolution – a simple and efficient heuristic for global optimization over continuous spaces",
    "Journal of Global Optimization 11(4), 341–359",
    1997,
    "10.1023/A:1008202821328",
)
BRATTON = Work(
    "D. Bratton and J. Kennedy",
    "Defining a standard for particle swarm optimization",
    "IEEE Swarm Intelligence Symposium, 120–127",
    2007,
    "10.1109/SIS.2007.368035",
)
HANSEN = Work("N. Hansen", "The CMA evolution strategy: a tutorial", "arXiv:1604.00772", 2016)
HANSEN_2009 = Work(
    "N. Hansen",
    "Benchmarking a BI-population CMA-ES on the BBOB-2009 function testbed",
    "Genetic and Evolutionary Computation Conference, workshops, 2389–2395",
    2009,
)
SOLIS = Work(
    "F. J. Solis and R. J.-B. Wets",
    "Minimization by random search techniques",
    "Mathematics of Operations Research 6(1), 19–30",
    1981,
)
POWELL = Work(
    "M. J. D. Powell",
    "A fast algorithm for nonlinearly constrained optimization calculations",
    "Numerical Analysis, Lecture Notes in Mathematics 630, 144–157",
    1978,
)
CEC2006 = Work(
    "J. J. Liang, T. P. Runarsson, E. Mezura-Montes, M. Clerc, P. N. Suganthan, C. A. Coello Coello and K. Deb",
    "Problem definitions and evaluation criteria for the CEC 2006 special session on constrained real-parameter "
    "optimization",
    "technical report",
    2006,
)
KUMAR_2020 = Work(
    "A. Kumar, G. Wu, M. Z. Ali, R. Mallipeddi, P. N. Suganthan and S. Das",
    "Guidelines for real-world single-objective constrained optimisation competition",
    "technical report",
    2020,
)
TAKAHAMA = Work(
    "T. Takahama and S. Sakai",
    "Constrained optimization by the ε constrained differential evolution with gradient-based mutation and feasible "
    "elites",
    "IEEE Congress on Evolutionary Computation",
    2006,
    "10.1109/CEC.2006.1688283",
)
DEB_2000 = Work(
    "K. Deb",
    "An efficient constraint handling method for genetic algorithms",
    "Computer Methods in Applied Mechanics and Engineering 186(2–4), 311–338",
    2000,
    "10.1016/S0045-7825(99)00389-8",
)
