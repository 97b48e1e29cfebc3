"""Solves one benchmark problem with DOLFINx: solve_dolfinx.py PROBLEM-JSON PETSC-OPTIONS-JSON."""

import json
import sys

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from mpi4py import MPI

problem, options = json.loads(sys.argv[1]), json.loads(sys.argv[2])
world, n, degree = MPI.COMM_WORLD, problem["cells"], problem["degree"]
if "meshFile" in problem:
    with io.XDMFFile(world, problem["meshFile"], "r") as file:
        domain = file.read_mesh(name="Grid")
elif len(problem["velocity"]) == 2:
    domain = mesh.create_unit_square(world, n, n)
else:
    domain = mesh.create_unit_cube(world, n, n, n)

position = dict(zip("xyz", ufl.SpatialCoordinate(domain)))
zero = fem.Constant(domain, 0.0)
b = ufl.as_vector([zero + eval(part.replace("^", "**"), position) for part in problem["velocity"]])
eps = fem.Constant(domain, float(problem["diffusion"]))
space = fem.FunctionSpace(domain, ("Lagrange", degree))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
integrand = eps * ufl.dot(ufl.grad(u), ufl.grad(v))
if problem["velocity"] != ["0"] * len(b):
    integrand += ufl.dot(b, ufl.grad(u)) * v
if problem.get("tau"):
    residual = ufl.dot(b, ufl.grad(u)) - eps * ufl.div(ufl.grad(u))
    integrand += fem.Constant(domain, problem["tau"]) * residual * ufl.dot(b, ufl.grad(v))


def dirichlet(points):
    # Mapping the nodes leaves rounding errors, which a comparison such as x < 1 would notice.
    return 1.0 * eval(problem["dirichlet"].replace(" and ", " & "), dict(zip("xyz", points.round(12))))


data = fem.Function(space)
data.interpolate(dirichlet)
dimension = domain.topology.dim
domain.topology.create_connectivity(dimension - 1, dimension)
dofs = fem.locate_dofs_topological(space, dimension - 1, mesh.exterior_facet_indices(domain.topology))
solution = fem.petsc.LinearProblem(
    integrand * ufl.dx, zero * v * ufl.dx, [fem.dirichletbc(data, dofs)], petsc_options=options
).solve()

values = solution.x.array
integral = fem.assemble_scalar(fem.form(solution * ufl.dx))
print(json.dumps({"min": np.min(values), "max": np.max(values), "integral": integral}))
