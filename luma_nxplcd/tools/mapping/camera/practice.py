"""A make-believe camera that photographs the emulator, so that anyone can try the mapping."""

import random
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageDraw, ImageEnhance, ImageFilter

_SIZE = (1400, 1000)
_DESK = (150, 120, 90)


class PracticeCamera:
    """It is held askew over a littered desk, and shakes a little."""

    def __init__(self, look: Callable[[], Image.Image]) -> None:
        self._look = look
        self._random = chance = random.Random(1)
        self._desk = Image.new("RGB", _SIZE, _DESK)
        draw = ImageDraw.Draw(self._desk)
        for _ in range(300):
            x, y = (chance.randrange(side) for side in _SIZE)
            colour = tuple(part + chance.randint(-70, 70) for part in _DESK)
            draw.rectangle((x, y, x + chance.randint(5, 60), y + chance.randint(5, 60)), colour)

    def shoot(self, path: Path) -> None:
        """As a JPEG file."""
        glass, scene = self._look(), self._desk.copy()
        zoom = 0.75 * min(_SIZE[0] / glass.width, _SIZE[1] / glass.height)
        glass = glass.resize((round(glass.width * zoom), round(glass.height * zoom)))
        scene.paste(glass, ((_SIZE[0] - glass.width) // 2, (_SIZE[1] - glass.height) // 2))

        shake = self._random.uniform
        turn = 0.06 + shake(-0.01, 0.01)
        view = (1, turn, shake(-40, -20), -turn, 1, shake(30, 50), 4e-5, -2e-5)
        photo = scene.transform(
            _SIZE, Image.Transform.PERSPECTIVE, view, Image.Resampling.BILINEAR, fillcolor=_DESK
        )
        photo = ImageEnhance.Brightness(photo).enhance(shake(0.8, 1.1))
        photo.filter(ImageFilter.GaussianBlur(1)).save(path, "JPEG", quality=85)
