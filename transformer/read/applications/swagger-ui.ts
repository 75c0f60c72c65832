import { missingLibrary } from '../../diagnostics/catalogue.js';
import type { EntryPoint } from '../../model/source.js';
import type { PackageContext } from '../libraries/package-context.js';
import { findPackage } from '../libraries/packages.js';

const PACKAGE = 'swagger-ui-dist';

/** As at run time, the package may be beside Prewire or in the project. */
export function reportMissingSwaggerUi(context: PackageContext, entryPoints: readonly EntryPoint[]): void {
  const location = entryPoints.find(({ swaggerUi }) => swaggerUi)?.swaggerUi;
  if (!location || findPackage(context, PACKAGE)) return;
  if (!findPackage(context, PACKAGE, findPackage(context, 'prewire')?.folder))
    context.report(missingLibrary.swaggerUi(location));
}
