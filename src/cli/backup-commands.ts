/** `cordon backup` and `cordon restore`. */
import type { Command } from 'commander';

const COMMANDS = [
  ['backup', 'backUp', "copy all of a server's data to one file, also while it runs", 'Backed up to'],
  ['restore', 'restore', 'put a backup into an empty database, SQLite or PostgreSQL', 'Restored'],
] as const;

export function addBackupCommands(program: Command): void {
  for (const [name, step, description, done] of COMMANDS) {
    program
      .command(name)
      .description(description)
      .argument('<file>', 'the backup; the database is that of DATABASE_URL, or else DATA_DIR')
      .option('--data-dir <folder>', 'overrides DATA_DIR (default: ./data)')
      .action(async (file: string, { dataDir }: { dataDir?: string }) => {
        const { readSettings } = await import('../service/settings.js');
        const settings = readSettings({ ...process.env, DATA_DIR: dataDir ?? process.env.DATA_DIR });
        if (dataDir && settings.DATABASE_URL) throw new Error('Give --data-dir or DATABASE_URL, not both.');
        await (await import('../service/backups.js'))[step](settings, file);
        console.log(
          `${done} ${file}, with ${settings.DATABASE_URL ? 'PostgreSQL' : `the data in ${settings.DATA_DIR}`}.`,
        );
      });
  }
}
