/** The part of the app that the command uses, which is bundled from `web/module/saved-analysis.tsx`. */
declare module "ogive-saved-analysis" {
  type Fit = import("../types/fit.js").Fit;

  export interface Outcome {
    /** Its number in the app. */
    id: number;
    fit?: Fit;
    error?: { code?: string; message: string };
    /** It came without its data, and was made with other data than these. */
    hasOtherData?: boolean;
  }

  export interface Ran {
    outcomes: Outcome[];
    /** `ending` is one of `ENDINGS`. */
    write(id: number, ending: string): Promise<string | Blob>;
  }

  export const ENDINGS: string[];

  /** `data` replaces any that were saved. `fileNamed` gives a file that the analysis names and lacks. */
  export function runSaved(
    saved: Blob,
    data: File | undefined,
    fileNamed: (name: string) => Promise<File>,
  ): Promise<Ran>;
}
