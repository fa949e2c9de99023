// Saves a drawing as a file that needs nothing of the page.

const INHERITED_STYLES = [
  'fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-linejoin',
  'stroke-linecap', 'font-family', 'font-size', 'font-weight', 'text-anchor', 'paint-order'
];
const PNG_SCALE = 3;
const NOT_IN_XML = /[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu;

// As attributes, which more programs read than style sheets.
function inlineStyles(original, copy, inherited) {
  const style = getComputedStyle(original);
  for (const name of INHERITED_STYLES) {
    const value = style.getPropertyValue(name);
    copy.removeAttribute(name);
    if (!inherited || inherited.getPropertyValue(name) !== value) copy.setAttribute(name, value);
  }
  if (style.dominantBaseline !== 'auto') {
    copy.setAttribute('dominant-baseline', style.dominantBaseline);
  }
  if (style.display === 'none') copy.setAttribute('display', 'none');
  copy.removeAttribute('class');
  [...original.children].forEach((child, i) => inlineStyles(child, copy.children[i], style));
}

function standalone(svg, description) {
  const copy = svg.cloneNode(true);
  inlineStyles(svg, copy);
  const [width, height] = ['width', 'height'].map(name => Math.ceil(svg.getAttribute(name)));
  const root = d3.select(copy).attr('height', height).attr('viewBox', `0 0 ${width} ${height}`);
  root.insert('rect', ':first-child')
      .attr('width', width)
      .attr('height', height)
      .attr('fill', getComputedStyle(svg.closest('.card')).backgroundColor);
  root.insert('title', ':first-child').text(description);
  return new XMLSerializer().serializeToString(copy).replace(NOT_IN_XML, '\ufffd');
}

function download(blob, description, extension) {
  const name = description.toLowerCase().match(/[\p{L}\p{N}]+/gu).join('-').slice(0, 60);
  const link = document.createElement('a');
  link.download = `${name}.${extension}`;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export function saveSvg(svg, description) {
  download(new Blob([standalone(svg, description)], {type: 'image/svg+xml'}), description, 'svg');
}

export async function savePng(svg, description) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(standalone(svg, description))}`;
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = PNG_SCALE * image.width;
  canvas.height = PNG_SCALE * image.height;
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob(blob => download(blob, description, 'png'));
}
