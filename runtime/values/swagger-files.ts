/** The files of `swagger-ui-dist` that the server sends and a bundle includes, with their media types. */
export const SWAGGER_FILES = {
  'swagger-ui.css': 'text/css',
  'swagger-ui-bundle.js': 'text/javascript',
  'swagger-ui-bundle.js.LICENSE.txt': 'text/plain',
  'oauth2-redirect.html': 'text/html',
  'oauth2-redirect.js': 'text/javascript',
};
