// Run under mpiexec by ranks.test.js: solves each problem file, and prints the reports or the errors.
import { loadProblem, loadCluster, solveToFiles } from '../dist/node.js';

const petsc = await loadCluster();
const outcomes = [];
for (const path of process.argv.slice(2)) {
  const output = path.replace(/json$/, `${petsc.ranks.count}.csv`);
  const solve = () => solveToFiles(loadProblem(path, { petsc }), [output]);
  outcomes.push(
    await petsc.together(solve).then(
      ({ report }) => report,
      ({ code, message }) => ({ code, message }),
    ),
  );
}
if (petsc.ranks.rank === 0) console.log(JSON.stringify(outcomes));
