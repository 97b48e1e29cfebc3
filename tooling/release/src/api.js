import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SILENT = { default: { logLevel: 'none', addToApiReportFile: false } };

/** The declarations that a built entry point exports, with the types that they mention. */
export function apiReport(folder, declarations) {
  const reportFolder = mkdtempSync(join(tmpdir(), 'fem-api-'));
  const mainEntryPointFilePath = join(folder, declarations);
  const compilerOptions = { target: 'es2023', module: 'nodenext', types: [], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [mainEntryPointFilePath] } },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder,
        reportTempFolder: reportFolder,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
    },
  });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => void (message.handled = true),
  });
  const report = readFileSync(join(reportFolder, 'report.api.md'), 'utf8');
  rmSync(reportFolder, { recursive: true });
  const code = /```ts\n(.*)```/s.exec(report)[1];
  return {
    text: `${code.replace(/^ *\/\/ .*\n/gm, '').trim()}\n`,
    undocumented: [
      ...code.matchAll(/^\/\/ @public \(undocumented\)\nexport (?:abstract )?\w+ (\w+)/gm),
    ].map(([, name]) => name),
  };
}
