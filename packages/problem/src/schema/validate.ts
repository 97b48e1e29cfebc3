import type { ErrorCode } from '@fem/core';
import type * as z from 'zod';
import type { Path, Source } from '../file/source.js';

type Issue = z.core.$ZodIssue;

/** True if the value is not even of the kind that a branch of a union takes. */
function isWrongKind(issue: Issue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === 'invalid_union')
    return issue.errors.every((branch) => branch.some(isWrongKind));
  return issue.code === 'invalid_type' || issue.code === 'invalid_value';
}

/** The issue that says most: a misspelt key also shows as a missing one, and a union hides its branches. */
function mostTelling(issues: readonly Issue[], prefix: Path): { issue: Issue; path: Path } {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...prefix, ...issue.path];
  if (issue.code === 'unrecognized_keys') return { issue, path: [...path, issue.keys[0]] };
  const meant =
    issue.code === 'invalid_union' && issue.errors.find((branch) => !branch.some(isWrongKind));
  return meant ? mostTelling(meant, path) : { issue, path };
}

/** Checks the data that lie at `path` of a problem, and throws one error that names the place. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  data: unknown,
  source: Source,
  path: Path = [],
): Output {
  // Compiling a schema pays only if it is used many times.
  const result = schema.safeParse(data, { jitless: true });
  if (result.success) return result.data;
  const { issue, path: place } = mostTelling(result.error.issues, path);
  const code = issue.code === 'custom' ? (issue.params?.code as ErrorCode | undefined) : undefined;
  throw source.error(place, issue.message, code);
}
