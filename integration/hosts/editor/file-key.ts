import { ts } from '../build/typescript.js';

/** Equal for two spellings of a path that differ only as the file system ignores, such as a drive letter's case. */
export const fileKey = (file: string): string => (ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase());
