#!/usr/bin/env node
/** The `cordon` command. */
import { Command, CommanderError, Option } from 'commander';
import { CordonError } from '../model/errors.js';
import { version } from '../version.js';
import { auditCommand } from './audit-command.js';
import { addBackupCommands } from './backup-commands.js';
import { BAD_INPUT, decomposeCommand, NOT_PROVEN, sampleCommand, solveCommand, verifyCommand } from './commands.js';
import { addCompareCommand } from './compare-command.js';
import { addMarginalFlags } from './decompose.js';
import { feedCommand } from './feed-command.js';
import { addGameFlags, parseNumber } from './game-flags.js';
import { addKeysCommand } from './keys-command.js';
import { rosterCommand } from './roster-command.js';
import { addRosterFlags } from './roster-flags.js';
import { printable } from './terminal.js';

const program = new Command('cordon')
  .description('Solves security games, proves the answers, and draws inspection rosters.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for the options.')
  .addHelpText(
    'after',
    `
Examples:
  cordon solve roads.csv --source port --sink city --attacker-value 50 --defender-value 2 --out plan.json
  cordon roster plan.json --start-date 2027-03-01 --days 31 --shift "Night 22:00-06:00" --out march.xlsx
  cordon audit game.json last-quarter.xlsx

A file name of "-" is standard input.
Exit codes: 0 for an answer; 1 if no answer was proven, a result fails "verify", or the server cannot start; 2 for bad input.`,
  );

function addOutputFlags(command: Command): Command {
  return command
    .option('--time-limit <seconds>', 'the most time to spend', parseNumber)
    .option('-o, --out <file>', 'also save the result as JSON')
    .option('--json', 'print the whole result as JSON')
    .addOption(new Option('--csv', 'print the sites and flows as CSV').conflicts('json'))
    .addOption(new Option('--geojson', 'print the sites and flows as GeoJSON').conflicts(['json', 'csv']));
}

const solve = program
  .command('solve')
  .description('solve a game, and print where to inspect and how often')
  .argument('<file>', 'a game in JSON; or a network file or a spreadsheet of sites, with flags')
  .addOption(new Option('--engine <name>', 'auto when left out').choices(['auto', 'glpk', 'network-simplex']));
addGameFlags(addOutputFlags(solve).option('--save-game <file>', 'also save the game as JSON')).action(solveCommand);

addCompareCommand(program);

const roster = program
  .command('roster')
  .description('draw who stands where and when, to hand to the teams')
  .argument('<file>', 'a game, as "solve" takes it; or a saved plan; or a roster saved as .json')
  .argument('[result]', "the game's saved plan, so that it is not solved again");
addGameFlags(addRosterFlags(roster)).action(rosterCommand);

const audit = program
  .command('audit')
  .description('show what an attacker gains against a roster of your own')
  .argument('<game>', 'as "solve" takes it, with the same flags')
  .argument('<roster>', 'CSV or xlsx with dates and sites, or JSON')
  .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2027').choices(['dmy', 'mdy']))
  .option('--sheet <name>', 'the sheet with the roster')
  .option('--roster-encoding <name>', 'such as windows-1250')
  .option('--time-limit <seconds>', 'the most time to spend', parseNumber)
  .option('--json', 'print the audit as JSON');
addGameFlags(audit).action(auditCommand);

program
  .command('feed')
  .description('list the dates and lines of a GTFS feed')
  .argument('<file>', 'the zip')
  .option('--date <yyyy-mm-dd>', 'only the lines that run then')
  .option('--encoding <name>', 'such as windows-1250')
  .option('--json', 'print JSON, with every date')
  .action(feedCommand);

program
  .command('sample')
  .description('draw bare sets of sites from a saved result')
  .argument('<result>', 'from "solve --out", "decompose --out" or the server')
  .option('-n, --count <number>', 'the number of draws (default: 1)', parseNumber)
  .option('--seed <secret>', 'repeats earlier draws; a secure one is made when left out')
  .option('--first-index <number>', 'where to continue a roster', parseNumber)
  .option('--start-date <yyyy-mm-dd>', 'the date of draw 0')
  .option('--shifts-per-day <number>', 'draws on each date (default: 1)', parseNumber)
  .option('--json', 'print JSON')
  .addOption(new Option('--csv', 'print CSV, a row for each site').conflicts('json'))
  .action(sampleCommand);

const decompose = program
  .command('decompose')
  .description('turn marginals into a distribution, or prove that none exists')
  .argument('<file>', 'JSON with "system" and "marginals"');
addOutputFlags(addMarginalFlags(decompose))
  .option('--layer <name>', 'the sheet with the marginals')
  .option('--encoding <name>', 'such as windows-1250')
  .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
  .addOption(new Option('--sets', "print the distribution's sets as CSV").conflicts(['json', 'csv', 'geojson']))
  .action(decomposeCommand);

const verify = program
  .command('verify')
  .description('check a saved result against its game')
  .argument('<game>', 'what was given to "solve" or "decompose", with the same flags')
  .argument('<result>', 'the saved result')
  .option('--json', 'print the verdict as JSON');
addGameFlags(addMarginalFlags(verify)).action(verifyCommand);

program
  .command('serve')
  .description('run the HTTP server; its settings come from the environment')
  .option('--host <address>', 'overrides HOST (default: 127.0.0.1)')
  .option('--port <number>', 'overrides PORT (default: 3000)')
  .option('--data-dir <folder>', 'overrides DATA_DIR (default: ./data)')
  .action(async ({ host = process.env.HOST, port = process.env.PORT, dataDir = process.env.DATA_DIR }) => {
    await (await import('../http/server.js')).serve({ ...process.env, HOST: host, PORT: port, DATA_DIR: dataDir });
  });

program
  .command('worker')
  .description('solve the jobs that servers put in the PostgreSQL database at DATABASE_URL')
  .action(async () => {
    await (await import('../service/process.js')).work(process.env);
  });

addKeysCommand(program);
addBackupCommands(program);

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  console.error(`cordon: ${printable((error as Error).message)}`);
  if (!(error instanceof CordonError)) return NOT_PROVEN;
  for (const { pointer, detail } of error.errors.filter((fault) => fault.detail !== error.detail))
    console.error(printable(`  ${pointer}: ${detail}`));
  return ['time-limit', 'certificate-failed'].includes(error.code) ? NOT_PROVEN : BAD_INPUT;
}

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : NOT_PROVEN));
await program.parseAsync().catch((error) => {
  process.exitCode = exitCodeFor(error);
});
