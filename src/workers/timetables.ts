/** Worker tasks that read GTFS feeds and tables of riders. */
import { readFeedContents, readTimetableFile } from '../formats/gtfs/read-timetable.js';
import { readRiderFile } from '../formats/gtfs/riders.js';
import type { FeedContents, FeedOptions, RiderOptions } from '../model/feed.js';
import type { InputLimits } from '../model/limits.js';
import type { NewEntry } from '../store/entries.js';
import { fromBytes, toBytes } from './bytes.js';

export interface Upload<Options> {
  file: Uint8Array;
  options: Options;
  limits: InputLimits;
}

export const timetableTasks = {
  checkTimetable({ file, options, limits }: Upload<FeedOptions>): NewEntry {
    const { timetable, ...report } = readTimetableFile(file, options, limits);
    return { summary: { name: options.name ?? null, ...report }, document: toBytes(timetable) };
  },
  previewFeed: ({ file, options, limits }: Upload<FeedOptions>): FeedContents =>
    readFeedContents(file, options, limits),
  placeRiders: ({ file, timetable, options, limits }: Upload<RiderOptions> & { timetable: Uint8Array }): Uint8Array =>
    toBytes(readRiderFile(file, fromBytes(timetable), options, limits)),
};
